"""The command on files, as a whole process whose output is discarded."""

import base64
import random
import ssl
import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path

import gmpy2
from rows import Work, race

HERE = Path(__file__).parent
COMMAND = HERE.parent.parent / "target" / "release" / "radicand"
source = random.Random(2)


def run(*arguments: object) -> None:
    words = [str(word) for word in arguments]
    status = subprocess.run(words, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, check=False)
    assert status.returncode in (0, 1) and not status.stderr, status


def ours(*arguments: object, threads: int = 1) -> Work:
    return partial(run, COMMAND, *arguments, "--threads", threads)


def loop(job: str, path: Path) -> tuple[str, Work]:
    return "gmpy2 loop", partial(run, sys.executable, HERE / "peer_loops.py", job, path)


def peak_memory(path: Path) -> str:
    """The command's high-water mark, read once it has taken in the whole file."""
    with subprocess.Popen(
        [COMMAND, "root"], stdin=subprocess.PIPE, stdout=subprocess.DEVNULL
    ) as command:
        assert command.stdin
        command.stdin.write(path.read_bytes())
        status = Path(f"/proc/{command.pid}/status").read_text()
    return f"peak {int(status.split('VmHWM:')[1].split()[0]) / 1024:.0f} MiB"


def words(path: Path) -> None:
    count, bits = 10**7, source.getrandbits
    with path.open("w") as file:
        file.writelines(f"{bits(32) ** 2 if bits(1) else bits(64)}\n" for _ in range(count))
    work = "root: a file of 10^7 one-word numbers"
    race(
        "command",
        work,
        ours("root", "-f", path),
        loop("root", path),
        count,
        target=10,
        note=peak_memory(path),
    )


def big_numbers(path: Path) -> None:
    count = 2000
    path.write_text("".join(f"{gmpy2.mpz(source.getrandbits(2**16)) ** 2}\n" for _ in range(count)))
    work, alone = (
        "root: 2^17-bit squares on two threads",
        ("our one thread", ours("root", "-f", path)),
    )
    race("command", work, ours("root", "-f", path, threads=2), alone, count, target=1.7)


def certificate_template(folder: Path) -> tuple[bytes, bytes]:
    """A real certificate in DER, and its modulus."""
    request = "openssl req -x509 -newkey rsa:2048 -nodes -subj /CN=example.com -keyout key -out crt"
    subprocess.run(request.split(), cwd=folder, capture_output=True, check=True)
    modulus = subprocess.check_output(
        ["openssl", "x509", "-noout", "-modulus", "-in", folder / "crt"], text=True
    )
    return ssl.PEM_cert_to_DER_cert((folder / "crt").read_text()), bytes.fromhex(
        modulus.split("=")[1]
    )


def keys(folder: Path) -> None:
    primes = [int(gmpy2.next_prime(source.getrandbits(1022) | 3 << 1022)) for _ in range(320)]
    moduli = [p * q for index, p in enumerate(primes) for q in primes[:index]]
    listed, bundle = folder / "moduli", folder / "bundle"
    listed.write_text("".join(f"{n:x}\n" for n in moduli))
    template, modulus = certificate_template(folder)
    with bundle.open("wb") as file:
        for n in moduli:
            body = base64.encodebytes(template.replace(modulus, n.to_bytes(256, "big")))
            file.write(b"-----BEGIN CERTIFICATE-----\n" + body + b"-----END CERTIFICATE-----\n")
    for name, path, target in [
        ("a list of moduli", listed, 10),
        ("PEM certificates", bundle, None),
    ]:
        # The loop reads the list both times, so it is spared the parsing of certificates.
        work, audit = f"audit, 100 rounds: {name}", ours("audit", "--rounds", 100, path)
        race("command", work, audit, loop("audit", listed), len(moduli), unit="keys", target=target)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        words(Path(scratch) / "numbers")
        big_numbers(Path(scratch) / "numbers")
        keys(Path(scratch))
