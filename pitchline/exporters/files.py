"""Writing files so that a failure leaves the old ones whole."""

import errno
import os
import stat
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import TypeAlias

Content: TypeAlias = bytes | Iterable[bytes]
PARTIAL = ".pitchline-partial"


def check_writable(path: Path) -> None:
    """Raise now, before any work, the error that writing to `path` is sure to raise."""
    if path.is_dir():
        raise IsADirectoryError(errno.EISDIR, "it is a folder", str(path))
    if not path.parent.is_dir():
        raise FileNotFoundError(errno.ENOENT, f"there is no folder {path.parent}", str(path))
    if path.is_file():
        # This changes nothing, but Windows refuses it while another program has the file open.
        _rename(path, path)


def _rename(source: Path, target: Path) -> None:
    try:
        source.replace(target)
    except OSError as error:
        advice = "; if another program has it open, close it" * isinstance(error, PermissionError)
        raise OSError(error.errno, f"{error.strerror}{advice}", str(target)) from None


def local_name(name: str) -> str:
    """A file's name as this system takes it. Under an ASCII locale, it is passed on as UTF-8."""
    try:
        os.fsencode(name)
    except UnicodeEncodeError:
        return os.fsdecode(name.encode())
    return name


def _partial_beside(path: Path) -> Path:
    return path.with_name(f".{os.urandom(6).hex()}{PARTIAL}")


def write_files(contents: Mapping[Path, Content], *, follow_links: bool = True) -> None:
    """Write each file under a temporary name, and rename them only when all are written."""
    pending: dict[Path, Path] = {}
    try:
        for path, content in contents.items():
            target = Path(os.path.realpath(path)) if follow_links and path.is_symlink() else path
            temporary = _partial_beside(target)
            try:
                pending[temporary] = target
                _write_new(temporary, [content] if isinstance(content, bytes) else content)
                if target.is_file():
                    temporary.chmod(stat.S_IMODE(target.stat().st_mode))
            except OSError as error:
                raise OSError(error.errno, error.strerror, str(path)) from None
        _rename_all(pending)
    except BaseException:
        for temporary in pending:
            temporary.unlink(missing_ok=True)
        raise


def _rename_all(targets: Mapping[Path, Path]) -> None:
    """Put each file in its place. If one is refused, put back those before it."""
    old: dict[Path, Path | None] = {}
    done = []
    try:
        for n, (temporary, target) in enumerate(targets.items(), 1):
            old[target] = _partial_beside(target) if n < len(targets) and target.exists() else None
            if kept := old[target]:
                _keep(target, kept)
            _rename(temporary, target)
            done.append(target)
    except BaseException:
        for target in done:
            if kept := old.pop(target):
                kept.replace(target)
            else:
                target.unlink()
        raise
    finally:
        for kept in filter(None, old.values()):
            kept.unlink(missing_ok=True)


def _keep(path: Path, second_name: Path) -> None:
    try:
        second_name.hardlink_to(path)
    except (OSError, NotImplementedError):
        # Memory sticks and network drives have no links.
        import shutil

        shutil.copy2(path, second_name)


def _write_new(path: Path, chunks: Iterable[bytes]) -> None:
    """On Linux the file has no name until it is whole, so even a killed process leaves nothing."""
    try:
        descriptor = os.open(path.parent, vars(os)["O_TMPFILE"] | os.O_RDWR, 0o666)
    except (KeyError, OSError):
        with path.open("xb") as file:
            file.writelines(chunks)
        return
    with os.fdopen(descriptor, "w+b") as unnamed:
        unnamed.writelines(chunks)
        unnamed.flush()
        try:
            os.link(f"/proc/self/fd/{descriptor}", path, src_dir_fd=descriptor)
        except OSError:
            unnamed.seek(0)
            path.write_bytes(unnamed.read())
