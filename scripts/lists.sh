# shellcheck shell=bash
# The adapters that build without a C library. rug's is built and tested from bench/.
adapters=crypto-bigint-0_7,dashu-0_6,malachite-0_14,num-bigint-0_4,num-bigint-0_5,ruint-1

# The library's tests that take seconds natively, and minutes under QEMU.
skip_slow=()
for name in in_long_plans largest_digits every_short_plan long_roots a_long_root every_distance \
    very_large_exponents a_million_digits every_root_size conics_against_a_loop search::tests::forms; do
    skip_slow+=(--skip "$name")
done
# Those that only an emulator makes slow: QEMU in a short run, and AVX-512 in plain Rust.
skip_under_qemu=(--skip both_sides_of_each --skip short_powers_and --skip a_quarter_of_zeros --skip close::tests
    --skip search::tests::quotients --skip search::tests::claims --skip search::tests::several_letters)
skip_on_plain_avx512=(--skip a_long_root --skip in_long_plans --skip a_million_digits --skip conics_against_a_loop)
