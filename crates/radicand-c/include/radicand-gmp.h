/* GMP's root functions on radicand: write `radicand_` before the name.
 *
 * Arguments and results are those of GMP's manual. Where GMP would abort, the result is a negative
 * RADICAND_ERROR_ code and the outputs keep their values. So the functions that are `void` in GMP
 * return 0 here when they succeed, and a yes is a result above 0. Outputs grow through GMP's
 * allocator, which still aborts if it fails.
 *
 * A number of 2^32 bits or more takes no degree from 2^32 up, and no such exponent is found.
 */
#ifndef RADICAND_GMP_H
#define RADICAND_GMP_H

#include <gmp.h>

#include "radicand.h"

#if __GNU_MP_VERSION < 6 || GMP_NUMB_BITS != 64
#error "radicand-gmp.h needs GMP 6 or later, with limbs of 64 bits"
#endif

#define RADICAND_ERROR_NEGATIVE (-6) /* An even root of a negative number. */

/* The names that start with `radicand_gmp_` are not part of the interface. */

static inline const uint64_t *radicand_gmp_limbs(mpz_srcptr n) {
    return (const uint64_t *)(const void *)n->_mp_d;
}

/* Room for `len` limbs, and for one at least. It keeps the value, but may move the limbs.
   Only the library may store through the result: in C, mp_limb_t may be another type than uint64_t. */
static inline uint64_t *radicand_gmp_room(mpz_ptr n, size_t len) {
    if (n->_mp_alloc == 0 || (size_t)n->_mp_alloc < len) {
        size_t size = mpz_size(n);
        mpz_limbs_modify(n, (mp_size_t)(len > size ? len : size > 0 ? size : 1));
    }
    return (uint64_t *)(void *)n->_mp_d;
}

static inline void radicand_gmp_set_size(mpz_ptr n, size_t len, int is_negative) {
    n->_mp_size = is_negative ? -(int)len : (int)len;
}

/* The degree for radicand.h, or 0. Past a number's bits, every degree gives the same root. */
static inline uint32_t radicand_gmp_degree(mpz_srcptr n, unsigned long k) {
    return k == (uint32_t)k ? (uint32_t)k : mpz_size(n) < (size_t)1 << 26 ? UINT32_MAX : 0;
}

/* As radicand_root_len, without a call or a division in the commonest cases. */
static inline size_t radicand_gmp_root_len(size_t len, uint32_t k) {
    return k == 2 ? (len + 1) / 2 : len <= k ? len > 0 : radicand_root_len(len, k);
}

/* Sets `root`, unless it is null, and says whether n is a k-th power. For a no it keeps its value. */
static inline int radicand_mpz_exact_root(mpz_ptr root, mpz_srcptr n, unsigned long k) {
    uint32_t degree = radicand_gmp_degree(n, k);
    size_t len = mpz_size(n), root_len = radicand_gmp_root_len(len, degree);
    int is_negative = mpz_sgn(n) < 0, status;
    uint64_t *limbs;
    if (degree == 0) return RADICAND_ERROR_DEGREE;
    if (is_negative && k % 2 == 0) return RADICAND_NO;
    if (!root) return radicand_is_power(radicand_gmp_limbs(n), len, degree);
    limbs = radicand_gmp_room(root, root_len);
    status = radicand_exact_root(radicand_gmp_limbs(n), len, degree, limbs, &root_len);
    if (status == RADICAND_YES) radicand_gmp_set_size(root, root_len, is_negative);
    return status;
}

/* Whether n is positive and has one or two limbs. Its square root then needs no lengths. */
static inline int radicand_gmp_is_short(mpz_srcptr n) {
    return n->_mp_size == 1 || n->_mp_size == 2;
}

/* Sets each output that is not null, and says whether that short n is a square. */
static inline int radicand_gmp_short_sqrt(mpz_ptr root, mpz_ptr remainder, mpz_srcptr n) {
    uint64_t found, rest[2];
    int status = radicand_u128_sqrt_rem(n->_mp_d[0], n->_mp_size == 2 ? n->_mp_d[1] : 0, &found, rest);
    if (status < 0) return status;
    if (root) {
        radicand_gmp_room(root, 1);
        root->_mp_d[0] = found;
        radicand_gmp_set_size(root, 1, 0);
    }
    if (remainder) {
        radicand_gmp_room(remainder, 2);
        remainder->_mp_d[0] = rest[0];
        remainder->_mp_d[1] = rest[1];
        /* It is at most twice the root, so its high limb is 0 or 1. */
        radicand_gmp_set_size(remainder, (size_t)(status == RADICAND_NO) + (size_t)rest[1], 0);
    }
    return status;
}

static inline int radicand_gmp_zero_or_error(int status) {
    return status < 0 ? status : 0;
}

static inline int radicand_mpz_sqrt(mpz_ptr root, mpz_srcptr n) {
    size_t len = mpz_size(n), root_len = radicand_gmp_root_len(len, 2);
    uint64_t *limbs;
    int status;
    if (!root) return RADICAND_ERROR_NULL;
    if (radicand_gmp_is_short(n)) return radicand_gmp_zero_or_error(radicand_gmp_short_sqrt(root, NULL, n));
    if (mpz_sgn(n) < 0) return RADICAND_ERROR_NEGATIVE;
    limbs = radicand_gmp_room(root, root_len);
    status = radicand_floor_root(radicand_gmp_limbs(n), len, 2, limbs, &root_len);
    if (status < 0) return status;
    radicand_gmp_set_size(root, root_len, 0);
    return 0;
}

static inline int radicand_mpz_root(mpz_ptr root, mpz_srcptr n, unsigned long k) {
    uint32_t degree = radicand_gmp_degree(n, k);
    size_t len = mpz_size(n), root_len = radicand_gmp_root_len(len, degree);
    int is_negative = mpz_sgn(n) < 0, status;
    uint64_t *limbs;
    if (k == 2 && radicand_gmp_is_short(n)) return radicand_gmp_short_sqrt(root, NULL, n);
    if (k > 0 && k % 2 == 0 && is_negative) return RADICAND_ERROR_NEGATIVE;
    if (degree == 0 || !root) return radicand_mpz_exact_root(NULL, n, k);
    limbs = radicand_gmp_room(root, root_len);
    status = radicand_root(radicand_gmp_limbs(n), len, degree, limbs, &root_len);
    if (status >= 0) radicand_gmp_set_size(root, root_len, is_negative);
    return status;
}

static inline int radicand_mpz_rootrem(mpz_ptr root, mpz_ptr remainder, mpz_srcptr n,
                                       unsigned long k) {
    uint32_t degree = radicand_gmp_degree(n, k);
    size_t len = mpz_size(n), root_len = radicand_gmp_root_len(len, degree), remainder_len = len;
    int is_negative = mpz_sgn(n) < 0, status;
    uint64_t *root_limbs, *remainder_limbs;
    if (degree == 0) return RADICAND_ERROR_DEGREE;
    if (is_negative && k % 2 == 0) return RADICAND_ERROR_NEGATIVE;
    if (!remainder) return RADICAND_ERROR_NULL;
    if (k == 2 && radicand_gmp_is_short(n)) return radicand_gmp_zero_or_error(radicand_gmp_short_sqrt(root, remainder, n));
    /* One variable for both keeps the remainder. */
    if (root == remainder) root = NULL;
    root_limbs = root ? radicand_gmp_room(root, root_len) : NULL;
    remainder_limbs = radicand_gmp_room(remainder, len);
    status = radicand_root_rem(radicand_gmp_limbs(n), len, degree, root_limbs,
                               root ? &root_len : NULL, remainder_limbs, &remainder_len);
    if (status < 0) return status;
    if (root) radicand_gmp_set_size(root, root_len, is_negative);
    radicand_gmp_set_size(remainder, remainder_len, is_negative);
    return 0;
}

static inline int radicand_mpz_sqrtrem(mpz_ptr root, mpz_ptr remainder, mpz_srcptr n) {
    return radicand_mpz_rootrem(root, remainder, n, 2);
}

static inline int radicand_mpz_perfect_square_p(mpz_srcptr n) {
    /* The odd part of a square is 1 modulo 8, and its twos are even in number. */
    uint64_t low = mpz_getlimbn(n, 0), lowest = low & (0 - low);
    if (((lowest & UINT64_C(0xaaaaaaaaaaaaaaaa)) | (low & lowest * 6)) || mpz_sgn(n) < 0) return 0;
    return radicand_is_square(radicand_gmp_limbs(n), mpz_size(n));
}

/* The largest exponent, which is odd for a negative n, with the base in `base` unless that is null.
 * It is 0 if n is no power, and for 0, 1 and -1, which have no largest one. */
static inline int64_t radicand_mpz_perfect_power(mpz_ptr base, mpz_srcptr n) {
    size_t len = mpz_size(n), base_len = (len + 1) / 2;
    int is_negative = mpz_sgn(n) < 0;
    uint32_t exponent = 0;
    uint64_t *limbs = base ? radicand_gmp_room(base, base_len) : NULL;
    int status = radicand_perfect_power(radicand_gmp_limbs(n), len, is_negative, limbs,
                                        base ? &base_len : NULL, &exponent);
    if (status != RADICAND_YES) return status;
    if (base) radicand_gmp_set_size(base, base_len, is_negative);
    return exponent;
}

static inline int radicand_mpz_perfect_power_p(mpz_srcptr n) {
    int64_t exponent;
    if (mpz_size(n) <= 1 && mpz_getlimbn(n, 0) <= 1) return 1;
    exponent = radicand_mpz_perfect_power(NULL, n);
    return exponent > 0 ? 1 : (int)exponent;
}

#endif
