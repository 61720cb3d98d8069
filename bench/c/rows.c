/* The functions of radicand-gmp.h beside GMP's, from C. It prints each row as JSON. */
#define _POSIX_C_SOURCE 199309L
#include <stdio.h>
#include <time.h>

#include <radicand-gmp.h>

#define MAX_INPUTS 1024

static mpz_t inputs[MAX_INPUTS], root, rest;
static int count;
static volatile long kept;

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

#define PASS(best, call)                                              \
    do {                                                              \
        double start = now(), each;                                   \
        for (int index = 0; index < count; index++) {                 \
            mpz_srcptr n = inputs[index];                             \
            call;                                                     \
        }                                                             \
        each = (now() - start) / count;                               \
        if (each < best) best = each;                                 \
    } while (0)

/* The two take turns, and each one's best pass counts. */
#define RACE(work, use, call)                                                                  \
    do {                                                                                       \
        double ours = 1e9, theirs = 1e9, end = now() + 0.1;                                    \
        for (int turn = 0; turn < 3 || now() < end; turn++) {                                  \
            PASS(ours, use radicand_##call);                                                   \
            PASS(theirs, use call);                                                            \
        }                                                                                      \
        printf("{\"section\":\"c\",\"work\":\"%s\",\"bits\":%lu,\"ours\":%g,\"peer\":\"GMP\"," \
               "\"peer_time\":%g,\"target\":1}\n", work, bits, ours, theirs);                  \
    } while (0)

static void draw(gmp_randstate_t random, unsigned long bits, unsigned long k) {
    for (int index = 0; index < count; index++) {
        mpz_urandomb(inputs[index], random, bits / k);
        mpz_setbit(inputs[index], bits / k - 1);
        mpz_pow_ui(inputs[index], inputs[index], k);
    }
}

int main(void) {
    gmp_randstate_t random;
    gmp_randinit_default(random);
    mpz_inits(root, rest, NULL);
    for (int index = 0; index < MAX_INPUTS; index++) mpz_init(inputs[index]);
    for (unsigned long bits = 256; bits <= 1 << 20; bits *= 8) {
        count = bits <= 2048 ? MAX_INPUTS : (int)((1 << 23) / bits);
        draw(random, bits, 1);
        RACE("mpz_sqrt", (void), mpz_sqrt(root, n));
        RACE("mpz_sqrtrem", (void), mpz_sqrtrem(root, rest, n));
        RACE("mpz_root, k = 3", kept =, mpz_root(root, n, 3));
        RACE("mpz_rootrem, k = 3", (void), mpz_rootrem(root, rest, n, 3));
        RACE("mpz_perfect_square_p, random", kept =, mpz_perfect_square_p(n));
        RACE("mpz_perfect_power_p, random", kept =, mpz_perfect_power_p(n));
        draw(random, bits, 2);
        RACE("mpz_perfect_square_p, squares", kept =, mpz_perfect_square_p(n));
        draw(random, bits, 7);
        RACE("mpz_perfect_power_p, 7th powers", kept =, mpz_perfect_power_p(n));
    }
    return 0;
}
