//! All of the package's unsafe code: integers where they lie, and calls that skip PyO3.
#![allow(unsafe_code)]

use std::ffi::{c_int, c_void};
use std::slice;
use std::sync::OnceLock;

use pyo3::ffi;
use pyo3::prelude::*;
use pyo3::types::{PyCapsule, PyType};

use crate::stored::{Magnitude, Stored};

#[cfg(known_layout)]
pub use direct::{enable_digits, new_int, with_shortcut};

/// Calls `read` on an `int` or an `mpz` in place. `None` for an object of any other layout.
#[inline(always)]
pub fn in_place<T>(object: &Bound<'_, PyAny>, read: impl FnOnce(Stored<'_>) -> T) -> Option<T> {
    #[cfg(known_layout)]
    let export = direct::Export::of(object);
    #[cfg(known_layout)]
    let stored = export.as_ref().map(direct::Export::stored).or_else(|| mpz(object));
    #[cfg(not(known_layout))]
    let stored = mpz(object);
    Some(read(stored?))
}

/// `MPZ_Object` of `gmpy2.h`.
#[repr(C)]
struct Mpz {
    head: ffi::PyObject,
    allocated: c_int,
    /// The number of limbs, with the sign of the number.
    size: c_int,
    limbs: *const u64,
    hash: ffi::Py_hash_t,
}

/// Set only to a type whose instances have the layout of `Mpz`.
static MPZ_TYPE: OnceLock<Py<PyType>> = OnceLock::new();

#[inline(always)]
fn mpz<'a>(object: &'a Bound<'_, PyAny>) -> Option<Stored<'a>> {
    if object.get_type_ptr().cast() != MPZ_TYPE.get()?.as_ptr() {
        return None;
    }
    let mpz = object.as_ptr().cast::<Mpz>();
    // SAFETY: the type has this layout. GMP keeps `limbs` pointing to at least `|size|` limbs, and
    // never null. An `mpz` is immutable, and the borrow keeps it alive.
    let (size, limbs) = unsafe {
        ((*mpz).size, slice::from_raw_parts((*mpz).limbs, (*mpz).size.unsigned_abs() as usize))
    };
    Some(Stored { negative: size < 0, magnitude: Magnitude::Limbs(limbs) })
}

/// Lets `in_place` read instances of `class`, if that is the `mpz` of a gmpy2 that we know.
pub fn enable_mpz(gmpy2: &Bound<'_, PyAny>, class: &Bound<'_, PyType>) -> PyResult<()> {
    let version: String = gmpy2.call_method0("version")?.extract()?;
    let is_known = ["2.1.", "2.2.", "2.3."].iter().any(|known| version.starts_with(known))
        && gmpy2.call_method0("mp_limbsize")?.extract::<u32>()? == 64
        && class.getattr("__basicsize__")?.extract::<usize>()? == size_of::<Mpz>();
    if is_known {
        let capsule = gmpy2.getattr("_C_API")?.cast_into::<PyCapsule>()?;
        let table = capsule.pointer_checked(Some(c"gmpy2._C_API"))?.cast::<*mut c_void>();
        // SAFETY: in these versions the capsule of this name is a static table of pointers. The
        // first is the type `mpz`.
        if unsafe { table.read() } == class.as_ptr().cast() {
            MPZ_TYPE.get_or_init(|| class.clone().unbind());
        }
    }
    Ok(())
}

#[cfg(known_layout)]
mod direct {
    use std::mem::MaybeUninit;
    use std::panic::{AssertUnwindSafe, catch_unwind};
    use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

    use pyo3::types::{PyCFunction, PyInt};

    use super::*;
    use crate::digits;
    use crate::shortcuts::Shortcut;

    /// Whether a digit is 30 bits of a `u32`, and the lowest comes first.
    static HAS_DIGITS: AtomicBool = AtomicBool::new(false);

    pub fn enable_digits(py: Python<'_>) -> PyResult<()> {
        let info = py.import("sys")?.getattr("int_info")?;
        let sizes: (usize, usize) = (info.get_item(0)?.extract()?, info.get_item(1)?.extract()?);
        #[cfg(not(Py_3_14))]
        let is_ordered = true;
        #[cfg(Py_3_14)]
        // SAFETY: the function returns a pointer to a static structure.
        let is_ordered = unsafe {
            let layout = *ffi::PyLong_GetNativeLayout();
            let native = if cfg!(target_endian = "little") { -1 } else { 1 };
            layout.digits_order == -1 && layout.digit_endianness == native
        };
        HAS_DIGITS.store(sizes == (digits::DIGIT_BITS, 4) && is_ordered, Relaxed);
        Ok(())
    }

    /// `PyLongObject`. Before 3.12 `tag` is the number of digits, with the sign of the number.
    /// In 3.12 and 3.13 it is 8 times that number, plus 2 if it is negative, plus flags 1 and 4.
    #[cfg(not(Py_3_14))]
    #[repr(C)]
    struct Long {
        head: ffi::PyObject,
        tag: isize,
        digits: [u32; 0],
    }

    #[cfg(not(Py_3_14))]
    unsafe extern "C" {
        fn _PyLong_New(len: ffi::Py_ssize_t) -> *mut Long;
    }

    /// The digits of an `int`, or of an instance of a subclass, for as long as it is borrowed.
    pub(super) struct Export<'a, 'py> {
        _object: &'a Bound<'py, PyAny>,
        #[cfg(Py_3_14)]
        export: ffi::PyLongExport,
    }

    impl<'a, 'py> Export<'a, 'py> {
        #[inline(always)]
        pub(super) fn of(object: &'a Bound<'py, PyAny>) -> Option<Self> {
            if !(object.is_instance_of::<PyInt>() && HAS_DIGITS.load(Relaxed)) {
                return None;
            }
            Some(Self {
                _object: object,
                #[cfg(Py_3_14)]
                // SAFETY: the object is an `int`, and zeros are a valid `PyLongExport`.
                export: unsafe {
                    let mut export = std::mem::zeroed();
                    assert_eq!(ffi::PyLong_Export(object.as_ptr(), &raw mut export), 0);
                    export
                },
            })
        }

        #[cfg(not(Py_3_14))]
        #[inline(always)]
        pub(super) fn stored(&self) -> Stored<'_> {
            let long = self._object.as_ptr().cast::<Long>();
            // SAFETY: the object is an `int` of this layout, and `HAS_DIGITS` holds. Its digits
            // never change, and the borrow keeps it alive.
            unsafe {
                let tag = (*long).tag;
                let (negative, len) =
                    if cfg!(Py_3_12) { (tag & 2 != 0, tag >> 3) } else { (tag < 0, tag.abs()) };
                let first = (&raw const (*long).digits).cast();
                Stored::from_digits(negative, slice::from_raw_parts(first, len as usize))
            }
        }

        #[cfg(Py_3_14)]
        #[inline(always)]
        pub(super) fn stored(&self) -> Stored<'_> {
            let ffi::PyLongExport { value, negative, ndigits, digits, .. } = self.export;
            if digits.is_null() {
                return value.into();
            }
            // SAFETY: PEP 757 gives `ndigits` digits, of the layout that `HAS_DIGITS` stands for,
            // until the export is freed.
            let digits = unsafe { slice::from_raw_parts(digits.cast(), ndigits as usize) };
            Stored::from_digits(negative != 0, digits)
        }
    }

    #[cfg(Py_3_14)]
    impl Drop for Export<'_, '_> {
        fn drop(&mut self) {
            // SAFETY: `PyLong_Export` filled it, and the `Bound` shows that we are attached.
            unsafe { ffi::PyLong_FreeExport(&raw mut self.export) };
        }
    }

    /// The `int` of at least two limbs with no leading zero, or `None` if its layout is unknown.
    /// Python has no shared object for such a number, and needs no digit trimmed from it.
    pub fn new_int<'py>(
        py: Python<'py>,
        negative: bool,
        limbs: &[u64],
    ) -> Option<PyResult<Bound<'py, PyAny>>> {
        assert!(matches!(limbs, [_, .., 1..=u64::MAX]));
        // On Windows, PyO3 imports only the symbols that it declares, and `_PyLong_New` is none.
        if cfg!(all(windows, not(Py_3_14))) {
            return None;
        }
        let len = digits::digit_count(limbs);
        let fill = |first: *mut MaybeUninit<u32>| {
            // SAFETY: both callers pass the `len` digits of an object that nobody else has yet.
            digits::from_limbs(limbs, unsafe { slice::from_raw_parts_mut(first, len) });
        };
        // SAFETY: we are attached, and `HAS_DIGITS` holds. Each constructor returns room for `len`
        // digits, or null with an exception set. `fill` writes them all.
        HAS_DIGITS.load(Relaxed).then(|| unsafe {
            #[cfg(not(Py_3_14))]
            let object = {
                let long = _PyLong_New(len as isize);
                if !long.is_null() {
                    fill((&raw mut (*long).digits).cast());
                    if negative {
                        (*long).tag = if cfg!(Py_3_12) { (*long).tag | 2 } else { -(*long).tag };
                    }
                }
                long.cast()
            };
            #[cfg(Py_3_14)]
            let object = {
                let mut first = std::ptr::null_mut();
                let writer =
                    ffi::PyLongWriter_Create(negative.into(), len as isize, &raw mut first);
                if writer.is_null() {
                    return Err(PyErr::fetch(py));
                }
                fill(first.cast());
                ffi::PyLongWriter_Finish(writer)
            };
            Bound::from_owned_ptr_or_err(py, object)
        })
    }

    /// A function with the name and the documentation of `general`, which tries `S` first.
    /// PyO3's way in costs more than a question about a word does.
    pub fn with_shortcut<'py, S: Shortcut>(
        module: &Bound<'py, PyModule>,
        general: Bound<'py, PyCFunction>,
    ) -> PyResult<Bound<'py, PyAny>> {
        let (py, module_name) = (module.py(), module.name()?);
        let general = S::general().get_or_init(|| general.unbind());
        // SAFETY: a `PyCFunction` points to its definition, whose strings are static in PyO3. The
        // copy is never freed, and its flags describe the signature of `entry`.
        unsafe {
            let definition = Box::leak(Box::new(ffi::PyMethodDef {
                ml_meth: ffi::PyMethodDefPointer { PyCFunctionFastWithKeywords: entry::<S> },
                ml_flags: ffi::METH_FASTCALL | ffi::METH_KEYWORDS,
                ..*(*general.as_ptr().cast::<ffi::PyCFunctionObject>()).m_ml
            }));
            let function =
                ffi::PyCFunction_NewEx(definition, module.as_ptr(), module_name.as_ptr());
            Bound::from_owned_ptr_or_err(py, function)
        }
    }

    /// A shortcut that declines, or panics, leaves the whole call to the general function. PyO3
    /// does not count us as attached here, so an error that is dropped waits in its pool until then.
    unsafe extern "C" fn entry<S: Shortcut>(
        _module: *mut ffi::PyObject,
        arguments: *const *mut ffi::PyObject,
        count: ffi::Py_ssize_t,
        keywords: *mut ffi::PyObject,
    ) -> *mut ffi::PyObject {
        // SAFETY: the interpreter calls this attached, with `count` borrowed arguments and then
        // the values of `keywords`. That is also the form which `PyObject_Vectorcall` takes.
        unsafe {
            let py = Python::assume_attached();
            if keywords.is_null() && (count == 1 || (count == 2 && S::TAKES_DEGREE)) {
                let argument = |index| Borrowed::from_ptr(py, *arguments.add(index));
                let (n, k) = (argument(0), (count == 2).then(|| argument(1)));
                let attempt = AssertUnwindSafe(|| S::attempt(&n, k.as_deref()));
                if let Ok(Some(answer)) = catch_unwind(attempt) {
                    return answer.into_ptr();
                }
            }
            let general = S::general().get().expect("`with_shortcut` has set it");
            ffi::PyObject_Vectorcall(general.as_ptr(), arguments, count as usize, keywords)
        }
    }
}
