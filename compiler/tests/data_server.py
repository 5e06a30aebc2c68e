"""An S-63 data server for tests: `data_server.py FILE_NAME EXPIRY < plain` writes the files
`cell`, `signature`, `permits` (for hardware id 12345) and `key` (of its scheme administrator)."""

import hashlib
import io
import secrets
import sys
import warnings
import zipfile
import zlib
from pathlib import Path

from cryptography.hazmat.primitives.ciphers import Cipher, algorithms, modes

# The scheme's DSA group.
P = int(
    "FCA682CE8E12CABA26EFCCF7110E526DB078B05EDECBCD1EB4A208F3AE1617AE"
    "01F35B91A47E6DF63413C5E12ED0899BCD132ACD50D99151BDC43EE737592E17",
    16,
)
Q = 0x962EDDCC369CBA8EBB260EE6B6A126D9346E38C5
G = pow(2, (P - 1) // Q, P)


def encrypt(key: bytes, plain: bytes) -> bytes:
    padding = 8 - len(plain) % 8
    cipher = Cipher(algorithms.Blowfish(key), modes.ECB())
    return cipher.encryptor().update(plain + bytes([padding]) * padding)


def section(heading: str, number: int, size: int) -> bytes:
    digits = number.to_bytes(size, "big").hex(" ", 2).upper()
    return f"// {heading}\r\n{digits}.\r\n".encode()


def public_key(secret: int) -> bytes:
    parts = [("p", P, 64), ("q", Q, 20), ("g", G, 64), ("y", pow(G, secret, P), 64)]
    return b"".join(section(f"BIG {name}", number, size) for name, number, size in parts)


def sign(secret: int, message: bytes) -> bytes:
    nonce = secrets.randbelow(Q - 1) + 1
    r = pow(G, nonce, P) % Q
    digest = int.from_bytes(hashlib.sha1(message).digest(), "big")
    s = pow(nonce, -1, Q) * (digest + secret * r) % Q
    return section("Signature part R:", r, 20) + section("Signature part S:", s, 20)


def main(name: str, expiry: str) -> None:
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(name, sys.stdin.buffer.read())
    # The cell is under the second of its two keys, as it is after a change of edition.
    keys = [secrets.token_bytes(5) for _ in range(2)]
    cell = encrypt(keys[1], packed.getvalue())
    permit = name[:8] + expiry + "".join(encrypt(b"123451", key).hex().upper() for key in keys)
    permit += encrypt(b"123451", zlib.crc32(permit.encode()).to_bytes(4, "big")).hex().upper()
    administrator, server = (secrets.randbelow(Q - 2) + 2 for _ in range(2))
    certificate = sign(administrator, public_key(server)) + public_key(server)
    Path("cell").write_bytes(cell)
    Path("signature").write_bytes(sign(server, cell) + certificate)
    Path("permits").write_bytes(f":VERSION 2\r\n:ENC\r\n{permit},0,1,XX,\r\n:ECS\r\n".encode())
    Path("key").write_bytes(public_key(administrator))


if __name__ == "__main__":
    # The library warns that Blowfish is old.
    warnings.simplefilter("ignore")
    main(*sys.argv[1:])
