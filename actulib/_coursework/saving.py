"""Writing a file so that a failure leaves the old one whole."""

from __future__ import annotations

import errno
import os
import shutil
import stat
import uuid
from pathlib import Path


def save(path: str | os.PathLike[str], content: bytes) -> None:
    target = Path(path).expanduser().resolve()
    draft = target.with_name(f".{uuid.uuid4().hex}.tmp")
    try:
        if target.exists() and not target.stat().st_mode & stat.S_IWUSR:
            raise OSError(errno.EROFS, "The file is read-only: choose another name")
        draft.write_bytes(content)
        if target.exists():
            shutil.copymode(target, draft)
        os.replace(draft, target)
    except PermissionError as error:
        hint = "if it is open in Excel, close it or choose another name" if target.exists() else "choose another folder"
        raise PermissionError(error.errno, f"{error.strerror}: {hint}", str(path)) from None
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(path)) from None
    finally:
        draft.unlink(missing_ok=True)
