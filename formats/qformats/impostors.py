"""Names the files that are often given in place of a formula."""

__all__: list[str] = []

_PROOF = "this is a proof, not a formula"
_PAGE = "this is an HTML page, not a formula; download the raw file"
_STARTS = {
    b"p qrp ": _PROOF,
    b"p bqrp ": _PROOF,
    b"version https://git-lfs.": (
        "this is a Git LFS pointer, not a formula; fetch the file with `git lfs pull`"
    ),
    b"<!doctype html": _PAGE,
    b"<html": _PAGE,
    b"<head": _PAGE,
    b"<body": _PAGE,
    b"<!--": _PAGE,
    b"<?xml": "this is an HTML or XML page, not a formula; download the raw file",
    **dict.fromkeys(
        (b"#qcir", b"free(", b"exists(", b"forall("),
        "this is QCIR, not QDIMACS; in QCIR a comment begins with '#', not 'c'",
    ),
}


def impostor(line: bytes) -> str | None:
    """What is wrong with a file that has this line after its comments, if that tells."""
    words = b" ".join(line.lower().split()) + b" "
    return next((cause for start, cause in _STARTS.items() if words.startswith(start)), None)
