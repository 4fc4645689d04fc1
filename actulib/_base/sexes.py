"""The words by which people name a sex, in English and Indonesian."""

import functools
import re
import unicodedata

from actulib._base.messages import Message

SEXES = {"male": Message("male"), "female": Message("female")}
# A word may be run together with a symbol, as in qxpria, but Apriani is a name.
_WORD = r"(?:\b|(?<=[qlp]x)|(?<=\bq)|(?<=tmi)|(?<=tabel)|(?<=table))(?:{})(?:\b|(?=[qlp]x))"
SEX_WORDS = {
    "female": _WORD.format("females?|perempuan|wanita|wom[ae]n|istri"),
    "male": _WORD.format("males?|laki(?:[ -]?laki| ?2)?|lelaki|pria|m[ae]n|suami"),
}


@functools.lru_cache(maxsize=4096)
def words(text: str) -> str:
    """Lower-case words and numbers, with accents, invisible characters and punctuation gone."""
    kept = (c for c in unicodedata.normalize("NFKD", text) if unicodedata.category(c) not in ("Mn", "Cf"))
    return " ".join(re.findall(r"[^\W\d_]+|\d+", "".join(kept).lower()))


def checked_sex(sex: object) -> str | None:
    if sex is None:
        return None
    for name, pattern in SEX_WORDS.items():
        if isinstance(sex, str) and re.fullmatch(pattern, words(sex)):
            return name
    raise ValueError(f'sex must be "male" or "female", but is {sex!r}')
