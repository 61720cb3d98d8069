"""What a user would write with gmpy2 in place of the command: ``peer_loops.py root|audit FILE``."""

import sys

from gmpy2 import is_power, is_square, isqrt, isqrt_rem, mpz


def roots(path: str) -> None:
    write = sys.stdout.write
    with open(path) as lines:
        for line in lines:
            text = line.strip()
            n = mpz(text)
            write(f"{text} = {isqrt(n)}^2\n" if is_square(n) else f"{text} is not a square\n")


def has_close_factors(n: mpz, rounds: int) -> bool:
    root, remainder = isqrt_rem(n)
    gap, step = -remainder, 2 * root + 1
    for _ in range(rounds):
        gap += step
        step += 2
        if is_square(gap):
            return True
    return False


def audit(path: str) -> None:
    write = sys.stdout.write
    with open(path) as lines:
        for index, line in enumerate(lines, 1):
            n = mpz(line.strip(), 16)
            write(f"{index}: {'weak' if is_power(n) or has_close_factors(n, 100) else 'ok'}\n")


if __name__ == "__main__":
    {"root": roots, "audit": audit}[sys.argv[1]](sys.argv[2])
