/* Every function gives GMP's answer whatever the host has done to its floats, and changes none of that. */
#define _GNU_SOURCE
#include <errno.h>
#include <fenv.h>
#include <math.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#ifdef __SSE2__
#include <xmmintrin.h>
#endif

#include <radicand-gmp.h>

#define CHECK(holds) ((holds) ? (void)0 : (fprintf(stderr, "line %d: %s\n", __LINE__, state->name), exit(1)))

typedef struct {
    const char *name;
    int rounding, traps;
    unsigned sse_bits; /* Set in MXCSR alone. */
} State;

static State states[] = {
    {"upward", FE_UPWARD, 0, 0},
    {"downward", FE_DOWNWARD, 0, 0},
    {"toward zero", FE_TOWARDZERO, 0, 0},
    {"traps", FE_TONEAREST, FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW, 0},
    {"upward in SSE alone", FE_TONEAREST, 0, 0x4000},
    {"flush to zero, as -ffast-math sets it", FE_TONEAREST, 0, 0x8040},
};

/* All of the state but the flags that record what has happened. */
static unsigned long controls(void) {
    unsigned long all = (unsigned long)fegetround() | (unsigned long)fegetexcept();
#ifdef __SSE2__
    all = all << 16 | (_mm_getcsr() & 0xffc0);
#endif
    return all;
}

static void check_word(const State *state, mpz_srcptr n, uint32_t k, mpz_srcptr root, mpz_srcptr rest) {
    uint64_t word = mpz_get_ui(n), found = 0, left = 0;
    int is_exact = mpz_sgn(rest) == 0;
    uint32_t exponent;
    CHECK(radicand_u64_is_power(word, k) == is_exact);
    CHECK(radicand_u64_exact_root(word, k, &found) == is_exact && (!is_exact || !mpz_cmp_ui(root, found)));
    CHECK(radicand_u64_root_rem(word, k, &found, &left) == is_exact);
    CHECK(!mpz_cmp_ui(root, found) && !mpz_cmp_ui(rest, left));
    CHECK(word < 2 || radicand_u64_perfect_power(word, &found, &exponent) == !!mpz_perfect_power_p(n));
}

static void check(const State *state, mpz_srcptr n, uint32_t k) {
    mpz_t root, rest, a, b;
    int is_exact;
    mpz_inits(root, rest, a, b, NULL);
    mpz_rootrem(root, rest, n, k);
    is_exact = mpz_sgn(rest) == 0;
    if (mpz_size(n) <= 1) check_word(state, n, k, root, rest);
    CHECK(radicand_mpz_rootrem(a, b, n, k) == 0 && !mpz_cmp(a, root) && !mpz_cmp(b, rest));
    CHECK(radicand_mpz_root(b, n, k) == is_exact && !mpz_cmp(b, root));
    CHECK(radicand_mpz_root(NULL, n, k) == is_exact);
    CHECK(radicand_mpz_perfect_square_p(n) == !!mpz_perfect_square_p(n));
    CHECK(!is_exact || radicand_mpz_perfect_power_p(n) == 1);
    mpz_clears(root, rest, a, b, NULL);
}

static void *run(void *argument) {
    static const uint32_t degrees[] = {2, 2, 3, 4, 5, 7, 13, 101};
    const State *state = argument;
    unsigned long before, bits, turn;
    gmp_randstate_t random;
    mpz_t n;
    gmp_randinit_default(random);
    mpz_init(n);
    CHECK(fesetround(state->rounding) == 0);
    feenableexcept(state->traps); /* Most ARM CPUs have no traps. */
#ifdef __SSE2__
    _mm_setcsr(_mm_getcsr() | state->sse_bits);
#endif
    before = controls();
    CHECK(radicand_u64_is_power(UINT64_C(94906273) * 94906273, 2) == RADICAND_YES);
    for (bits = 1; bits < 600000; bits += 1 + bits / (bits < 10000 ? 24 : 2)) {
        for (turn = 0; turn < sizeof degrees / sizeof *degrees; turn++) {
            mpz_urandomb(n, random, bits / degrees[turn]);
            mpz_pow_ui(n, n, degrees[turn]);
            check(state, n, degrees[turn]);
            mpz_sub_ui(n, n, mpz_sgn(n) > 0);
            check(state, n, degrees[turn]);
            mpz_urandomb(n, random, bits);
            check(state, n, degrees[turn]);
            CHECK(controls() == before);
        }
    }
    mpz_clear(n);
    gmp_randclear(random);
    return NULL;
}

int main(void) {
    static const State libm = {"the host's libm", 0, 0, 0}, *state = &libm;
    pthread_t threads[sizeof states / sizeof *states];
    volatile double minus_one = -1;
    size_t index;
    errno = 0;
    CHECK(isnan(sqrt(minus_one)) && errno == EDOM);
    for (index = 0; index < sizeof states / sizeof *states; index++) {
        CHECK(pthread_create(&threads[index], NULL, run, &states[index]) == 0);
    }
    while (index-- > 0) pthread_join(threads[index], NULL);
    puts("the host's floats change no answer");
    return 0;
}
