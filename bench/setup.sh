# shellcheck shell=bash
# Sourced from the bench folder. Builds GMP once and exports the paths that find it.
#
# The `gmp-mpfr-sys` crate would build a "fat" GMP, which falls back to generic assembly on every
# CPU that its dispatcher does not list. We build the same source for the host's CPU instead.

gmp="$PWD/target/gmp"
if [ ! -f "$gmp/lib/libgmp.a" ]; then
    ../scripts/require m4:m4 make:make cc:gcc python3:python3
    source_dir=$(cargo metadata --format-version 1 | python3 -c '
import json, pathlib, sys
packages = json.load(sys.stdin)["packages"]
manifest = next(p["manifest_path"] for p in packages if p["name"] == "gmp-mpfr-sys")
print(next(pathlib.Path(manifest).parent.glob("gmp-*-c")))')
    # GMP takes a CPU that is newer than its list for the oldest x86-64. Such a CPU gets its maker's newest code.
    host=$(sh "$source_dir/config.guess")
    if [[ $host == x86_64-* ]] && grep -qsw adx /proc/cpuinfo && grep -qsw avx2 /proc/cpuinfo; then
        if grep -q AuthenticAMD /proc/cpuinfo; then host=zen4-${host#*-}; else host=skylake-${host#*-}; fi
    fi
    echo "Building GMP for $host; the log is bench/target/gmp-build/log" >&2
    mkdir -p target/gmp-build
    (
        cd target/gmp-build &&
            sh "$source_dir/configure" --build="$host" --prefix="$gmp" --libdir="$gmp/lib" \
                --disable-shared --with-pic &&
            make -j"$(getconf _NPROCESSORS_ONLN)" && make install
    ) >target/gmp-build/log 2>&1
fi
export C_INCLUDE_PATH="$gmp/include" LIBRARY_PATH="$gmp/lib"
