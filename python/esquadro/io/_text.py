"""Files as text, in and out."""

import codecs
import os
from pathlib import Path

from esquadro._errors import Fault, InputError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def refused(path: Path, message: str) -> InputError:
    return InputError([Fault(str(path), message)])


def read_bytes(path: Path, most: int) -> bytes:
    """A file of at most `most` bytes."""
    try:
        with path.open("rb") as file:
            content = b"" if os.fstat(file.fileno()).st_size > most else file.read(most + 1)
            if len(content) > most or os.fstat(file.fileno()).st_size > most:
                raise refused(path, f"the file is larger than the limit of {most >> 20} MB; split it")
    except (OSError, ValueError) as error:
        if isinstance(error, InputError):
            raise
        raise refused(path, f"cannot be read: {getattr(error, 'strerror', error)}; check the path") from None
    return content


def decode(content: bytes, path: Path) -> str:
    """The text of a file saved as UTF-8, UTF-16 or in the Western code page of Windows."""
    marked = next((encoding for mark, encoding in _MARKS if content.startswith(mark)), None)
    if marked is None and b"\0" in content[:4]:
        marked = "utf-16-be" if content[0] == 0 else "utf-16-le"
    for encoding in (marked,) if marked else ("utf-8", "cp1252"):
        try:
            return content.decode(encoding)
        except UnicodeDecodeError:
            continue
    raise refused(path, "is not text in a known encoding; save it as UTF-8")


def write_whole(path: Path, content: bytes) -> None:
    """Writes a file so that it appears whole or not at all."""
    draft = path.with_name(f".{path.name}.{os.getpid()}.tmp")
    try:
        draft.write_bytes(content)
        draft.replace(path)
    except OSError as error:
        raise refused(path, f"cannot be written: {error.strerror}; check the folder, and close the file") from None
    finally:
        if draft.is_file():
            draft.unlink()
