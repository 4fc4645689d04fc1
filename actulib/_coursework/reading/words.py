"""What headings mean, in Indonesian and English."""

from __future__ import annotations

import functools
import re
import unicodedata

from actulib._base.sexes import SEX_WORDS, words

_SEX = re.compile("|".join(SEX_WORDS.values()))
# P is perempuan beside L, and pria beside W. Only the other columns can tell.
PRIA_OR_PEREMPUAN = "P"
_SEX_LETTERS = {
    "m": "male",
    "l": "male",
    "lk": "male",
    "f": "female",
    "p": PRIA_OR_PEREMPUAN,
    "pr": "female",
    "w": "female",
}
_KIND_WORDS = {
    "q": r"(peluang|probabilitas|tingkat|angka) (\w+ )?(meninggal|mati|kematian|mortalitas?)"
    r"|probability of (death|dying)|(death|mortality) (rate|prob)|rate of mortality|^mortalit(y|as?)$",
    "p": r"(peluang|probabilitas) (\w+ )?(hidup|bertahan)|probability of surviv|survival (prob|rate)",
    "l": r"jumlah (\w+ ){0,2}hidup|survivors|number (of )?(lives|living|alive|surviving)",
}
# A symbol after one of these is part of a formula, as in ln(qx) or dx/lx, and not the column's meaning.
_OTHER_SYMBOLS = {"ln", "log", "v", "vx", "t", "k", "d", "dx", "dy", "e", "ex", "mx", "mu", "μ", "μx"}
# Quantities that stand in tables by age, and are not the chance of dying.
_OTHER_QUANTITIES = (
    r"resign|undur|lapse|withdraw|turnover|surrender|keluar|phk|cacat|disab|invalid|pensiun|retire|morbid|sakit"
    r"|harapan|expect|anuitas|annuity|premi|cadangan|reserve|improve|central|death rates period"
)
_NOT_NAMES = (
    rf"{_OTHER_QUANTITIES}|sele[ck]|[ck]umul|celaka|accident|kanker|cancer|kritis|critical|ill\b|bulan|month|week|minggu"
    r"|quarter|kuartal|triwulan|semester|half|harian|daily|sentral|force|defer|tunda|joint|log\b|odds|ratio|rasio|diff|selisih"
)
# A table of the mortality of pensioners, or for a premium, is still one of mortality.
_MORTALITY = r"mortalit|kematian|meninggal|\btmp?i\b|\bcso\b"
_FILLER = r"\b(tmi|tmpi|i|ii|iii|iv|x|y|per|dalam|in|\d+|permil\w*|mil\w*|persen|percent|seribu)\b"
# What a heading may add to q, p or l without changing what they mean.
_NOTES = (
    r"\bl ?[0o] ?= ?[\d., ]+|=.*|radi(x|ks)\W*[\d.,]+",  # The radix, or a definition.
    r"\(1 ?- ?[qp] ?[xy]\)|\(?\b(d ?x|l ?x ?\+ ?1) ?/ ?l ?x",  # How it is found.
    r"^\W*1 ?[-–]|^\W*1(?=\W*[qp])|(?<=[xy]) ?\+ ?[tk]\b",  # A complement, one year, and the age after t years.
    r"(\b(antara|between|dari|from) (\w+ )?x )?\b(and|dan|to|sampai|hingga|before|sebelum) (\w+ ){0,2}\(?x ?\+ ?1\b",
    r"\b(usia|umur|ages?) (\(?[xy]\b|\d+ ?[-–] ?\d+)|\b(1|one|satu|a)[ -](tahun|year)",
    r"(?<!\d)(1[89]|20)\d\d([-–/]\d{2,4})?(?!\d)|\b(tmi|tabel|table|cso|gam)\W{0,2}\d{1,2}(?!\d)",  # Which table.
    r"(\bx|[×*])? ?(?<![\d.,])(10\^?-?[3-6]|1(00+|0{0,2}([., ]000)+))(?!\d)( ?([×*]|x\b))?",  # The scale.
)
_HARMLESS_WORDS = (
    r"peluang|probabilitas|kemungkinan|prob(ability|abilities)?|tingkat|angka|rates?|nilai|values?|jumlah|number|banyak\w*"
    r"|meninggal|dunia|mati|kematian|mortalit\w+|deaths?|dying|hidup|bertahan|tetap|masih|surviv\w+|li(ves?|ving|fe)|alive"
    r"|orang|seseorang|jiwa|penduduk|individu|peserta|tertanggung|persons?|people|populat?\w+|(ber)?(usia|umur)|age[ds]?"
    r"|yang|pada|untuk|dalam|akan|dari|dan|di|of|the|at|for|in|within|and|per|exact|tepat|(se)?tahun(an)?|year(ly|s)?|annual"
    r"|(per|pro)?mil+e?|persen|percent|cent|seribu|thousand|desimal|decimal|tab(el|le)|data|tmp?i|i{1,3}|iv|cso|gam|sult|ilt"
    r"|indonesia|aaji|pai|bpjs|bps|soa|who|anb|alb|ultim\w+|unisex|gabungan|total|both|sexes|standar\w?|dasar|base|basic"
    r"|asli|awal|lama|baru|old|new|aktual|actual|observ\w+|estima\w+|fit(ted)?|graduat\w+|graduasi|model|hukum|law"
    r"|gompertz|makeham|weibull|de|moivre|heligman|pollard|hasil|interpola\w+|smooth(ed)?|predi[ck]\w+|(non)?(smoker|perokok)"
)


@functools.lru_cache(maxsize=4096)
def sex_in(text: str) -> str | None:
    """The one sex that a heading or title names in a word."""
    named = [sex for sex, pattern in SEX_WORDS.items() if re.search(pattern, words(text))]
    return named[0] if len(named) == 1 else None


def sex_of_code(text: str) -> str | None:
    """A sex in a word or a letter, where nothing else can be meant."""
    return sex_in(text) or _SEX_LETTERS.get(words(text))


def sex_of_heading(text: str) -> str | None:
    """A sex in a word, or in a letter after the symbol, as in "qx L" and "qx TMI 2019 (L)"."""
    plain = " ".join(re.sub(r"\b(tmp?i|i{2,3}|iv|cso|\d+)\b", " ", words(text)).split())
    letter = re.fullmatch(r"(?:[qpl] ?[xy]|q) ?(\w\w?)", plain)
    return sex_in(text) or (_SEX_LETTERS.get(letter[1]) if letter else None)


def _without_sex(text: str) -> str:
    return " ".join(_SEX.sub(" ", words(text)).split())


@functools.lru_cache(maxsize=4096)
def kind_in(text: str) -> str | None:
    """Whether a heading names q, p or l."""
    plain = _without_sex(text)
    for place, token in enumerate(plain.split()):
        if token in _OTHER_SYMBOLS:
            return None
        symbol = re.fullmatch(r"([qpl])[xy][lpmf]?|(q)", token) or (not place and re.fullmatch("([pl])", token))
        if symbol:
            kind = token[0]
            complement = re.match(r"\W*1\s*[-−–]", text)
            return {"q": "p", "p": "q"}.get(kind) if complement else kind
    return next((kind for kind, pattern in _KIND_WORDS.items() if re.search(pattern, plain)), None)


def names_mortality(heading: str) -> bool:
    return bool(kind_in(heading) or sex_in(heading))


def is_understood(heading: str) -> bool:
    """Whether every word, number and sign of a heading is accounted for, so that it can only mean yearly q, p or l."""
    text = re.sub(r"[_{}$]", " ", heading.lower())
    if kind_in(heading) == "l":
        text = re.sub(r"\b(to|sampai|hingga|mencapai)\b| b$", " ", text)
    text = re.sub("|".join(_NOTES) + "|(?<=probability) a$", " ", " ".join(text.split()))
    rest = "".join(word for word in _without_sex(text).split() if not re.fullmatch(_HARMLESS_WORDS, word))
    is_decorated = re.search(r"[qpl] ?\[ ?[xy]|[+|'′*^]", text)
    letter = "|".join(_SEX_LETTERS) if sex_of_heading(heading) else ""
    return not is_decorated and bool(re.fullmatch(rf"([qpl]?[xy]?)({letter})?\1?", rest))


def table_name_in(heading: str) -> str:
    """The unknown name in a heading such as "qx Jepang": capitalised words, without which it is understood."""
    if is_understood(heading) or not re.match(r"[qpl]_?[xy]\b", heading, re.I) or re.search(_NOT_NAMES, words(heading)):
        return ""
    unknown = [word for word in re.findall(r"\b[A-Z][A-Za-z]{2,}\b", heading) if not is_understood(f"qx {word}")]
    rest = re.sub(r"\b[A-Za-z]+\b", lambda word: "" if word[0] in unknown else word[0], heading)
    return " ".join(unknown) if is_understood(rest) else ""


def is_age_understood(heading: str) -> bool:
    """Whether a heading means a life's age in years, as "usia polis" and "age + 2" do not."""
    kinds = (
        r"attained|issue|entry|masuk|last|nearest|birthday|saat ini|sekarang|interval|thn?|yrs?|(usia|umur|age)x|\+ ?n"
    )
    return not is_age(heading) or is_understood(re.sub(rf"\b({kinds})\b", " ", heading.lower()))


def is_not_yearly(text: str) -> bool:
    """Whether it names a rate over another span of time, as 10qx does, or a central rate or a force."""
    span = r"^(\d{1,2} (?<!\b1 )|[nk] ?)[qp] ?([xy]|\d|$)|^(m|mu|μ) ?[xy]\b|(dalam|within) (?!1 )\d+ (tahun|year)"
    return bool(
        re.search(rf"{span}|\b([cs]entral (\w+ )?(rate|death|mort)|sentral|bulanan|monthly|force of)", words(text))
    )


def names_other_ages(heading: str) -> bool:
    """Whether its symbol is for another age than its row's, as qx+2 is."""
    return bool(re.match(r"[^qpl]*[qpl][\W_]*[xy]\]? ?[-+] ?\d{1,2}(?![\d.,])", _SEX.sub("", heading.lower())))


@functools.lru_cache(maxsize=4096)
def subscript_in(heading: str) -> str:
    """The x, y or x+t that a heading ends in."""
    found = re.search(r"(?:\b|[qpl_])([xy](\+[tkn])?)\W*$", re.sub(r" ?\+ ?", "+", _SEX.sub("", heading.lower())))
    return found[1] if found else ""


def names_other_quantity(heading: str) -> bool:
    """Whether a heading with a q in it is still not mortality, as in "q resign"."""
    return bool(re.search(_OTHER_QUANTITIES, words(heading))) and not re.search(_MORTALITY, words(heading))


def titles_other_quantity(title: str) -> bool:
    """Whether columns headed only by a sex hold something else under this title, as under "Harapan hidup"."""
    symbol = re.search(r"\b(e|d|m|n|c|a|mu|μ) ?[xy]\b", words(title)) and not re.search(_MORTALITY, words(title))
    return bool(symbol) or names_other_quantity(title)


def is_symbol(text: str) -> bool:
    return bool(re.fullmatch(r"(\d+ )*\w ?[xy]", words(text)))


def is_age_symbol(text: str) -> bool:
    """Whether a cell is just an age's heading, and says nothing of a sex or a table."""
    return bool(re.fullmatch(r"((usia|umur|ages?|[xy]|tahun|years?) ?)+", words(text))) and is_age(text)


def is_bare(text: str) -> bool:
    """Whether a heading says nothing beyond a sex, a table's name and a scale."""
    return not re.sub(_FILLER, "", _without_sex(text)).strip()


@functools.lru_cache(maxsize=4096)
def is_age(text: str) -> bool:
    plain = _without_sex(text)
    if re.fullmatch(r"[xy]( tahun| years?)?", plain):
        return True
    named = re.search(r"\b(usia|umur|ages?)x?\b", plain) and not re.search("harapan|expect|rata|mean", plain)
    return bool(named) and len(plain.split()) <= 5 and kind_in(text) is None


def is_sex_heading(text: str) -> bool:
    return words(text) in ("sex", "gender", "jk", "kelamin", "jenis kelamin")


def scale_in(text: str, *, title: bool = False) -> float | None:
    """The number that a heading's rates are "per". In a title, a bare number is not one."""
    text = unicodedata.normalize("NFKC", text.replace("³", "^3")).lower()
    if "‰" in text or re.search(r"per ?-?(mil+e?|seribu|thousand)\b|promil", text):
        return 1000.0
    if re.search(r"(?<![\d\s])\s*(%|per ?(sen|cent))|^\s*(%|per ?(sen|cent))", text):
        return 100.0
    for number in re.finditer(r"(?<![\d.,])(10\^(\d)|1(?:00+|0{0,2}(?:[., ]000)+))(?![\d%]|[.,]\d|\s*[-–]\s*\d)", text):
        before = text[: number.start()]
        # It is a scale only where it qualifies the rate itself: not in "usia 20-100", or in "l0 = 100.000".
        on_the_rate = re.search(
            r"(^|\b(dalam|in|kali|times|[qp]\W?[xy]?))[\s()\[]*([x×*/]\s*)?$|[(×*]x?\s*$",
            _SEX.sub("", before),
        )
        on_the_rate = on_the_rate or re.match(r"\W*[qp]\W?[xy]?\b", text[number.end() :])
        if re.search(r"per\s*$", before) or (on_the_rate and not title):
            return 10.0 ** int(number[2]) if number[2] else float(re.sub(r"\D", "", number[1]))
    return None
