"""The form's fields. Saved links hold their names and their options' names, so none may be renamed."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from decimal import Decimal
from typing import Any, NamedTuple, TypeAlias

from actulib._base import checks as check
from actulib._base.messages import NO_WORDS, Message, verbatim
from actulib._coursework.options import EXPENSES, PARSERS, PRODUCTS
from actulib._coursework.reading import typed
from actulib._engine.definition import METHODS, Parameter, Unit, definition_of
from actulib.display._numbers import localised
from actulib.mortality._shipped import SHIPPED

# By a field's name, its text. Several chosen options are parted by spaces.
Form: TypeAlias = Mapping[str, str]
# A field applies if each of these other fields has one of these options.
Condition: TypeAlias = Mapping[str, tuple[str, ...]]
FIRST, SECOND = "", "second_"
_EMPTY: Mapping[str, Any] = {}


class NumberFormat(NamedTuple):
    parse: Callable[[str], float]
    # In English, and so that `parse` reads it back exactly in either language.
    write: Callable[[float], str]
    keyboard: str = "decimal"


def _digits(value: float, shift: int = 0, grouping: str = "") -> str:
    return f"{Decimal(repr(value)).scaleb(shift).normalize():{grouping}f}"


def _amount(value: float) -> str:
    # Three decimals would read as thousands.
    text = _digits(value, grouping=",")
    return text + "0" * (len(text.partition(".")[2]) == 3)


def _rate(parse: Callable[[str], float]) -> NumberFormat:
    # A phone's number pad has no %.
    return NumberFormat(parse, lambda value: _digits(value, 2) + "%", "text")


def _whole(low: int, high: int) -> NumberFormat:
    return NumberFormat(typed.whole(low, high), str, "numeric")


_AMOUNT, _PARAMETER = NumberFormat(typed.amount, _amount), NumberFormat(typed.parameter, _digits, "text")
_YEARS = _whole(1, check.MAX_TERM)


class Field(NamedTuple):
    name: str
    label: Message
    default: str = ""
    number: NumberFormat | None = None
    options: Mapping[str, Message] = _EMPTY
    when: Condition = _EMPTY
    # What it means to leave it empty, where that is allowed.
    if_empty: Message | None = None
    hint: Message = NO_WORDS
    # For those that are not one line or one choice: "checks", "check", "radio", "area" or "file".
    control: str = ""
    is_wide: bool = False

    def shown(self, value: float, locale: str) -> str:
        return localised(self.number.write(value), locale) if self.number else ""


class Group(NamedTuple):
    name: str
    title: Message
    fields: tuple[Field | Group, ...]
    when: Condition = _EMPTY
    is_folded: bool = False


# By option: the law's class, its title, and its parameters with values to start from.
LAWS = {
    "makeham": ("Makeham", "Makeham: μ = A + B cˣ", {"A": "0.00022", "B": "0.0000027", "c": "1.124"}),
    "gompertz": ("Gompertz", "Gompertz: μ = B cˣ", {"B": "0.00005", "c": "1.1"}),
    "heligman-pollard": (
        "HeligmanPollard",
        "Heligman-Pollard",
        {"A": "0.0016", "B": "0.00112", "C": "0.1122", "D": "0.00163"}
        | {"E": "16.71", "F": "20.03", "G": "0.0000502", "H": "1.1074"},
    ),
    "de-moivre": ("DeMoivre", "De Moivre: μ = 1 / (omega − x)", {"omega": "100"}),
    "weibull": ("Weibull", "Weibull", {"shape": "7", "scale": "80"}),
    "constant-force": ("ConstantForce", "μ = mu", {"mu": "0.02"}),
}
_FROM_FILE = Message("as the table says")


def law_field(life: str, law: str, parameter: str) -> str:
    return f"{life}{law}_{parameter}"


def _reading(life: str) -> tuple[Field, ...]:
    kinds = {"": _FROM_FILE, "q": verbatim("q"), "p": verbatim("p"), "l": verbatim("l")}
    return (
        Field(life + "sheet", Message("Sheet"), if_empty=_FROM_FILE),
        Field(life + "column", Message("Column: heading or letter"), if_empty=_FROM_FILE),
        Field(life + "kind", Message("The column holds"), options=kinds),
        Field(life + "scale", Message("Rates are per"), number=_AMOUNT, if_empty=_FROM_FILE),
        Field(life + "first_age", Message("First age"), number=_whole(0, check.MAX_AGE), if_empty=_FROM_FILE),
        Field(life + "year", Message("Calendar year"), number=_whole(1600, 9999), if_empty=_FROM_FILE),
    )


def _life(life: str, sex: str, age: str) -> tuple[Field | Group, ...]:
    table = life + "table"
    tables = {name: verbatim(title) for name, (title, _) in SHIPPED.items()}
    tables |= {"cso1958": Message("1958 CSO, male"), "own": Message("Your own table")}
    by_sex = tuple(name for name, (_, given) in SHIPPED.items() if len(given) > 1)
    tables |= {"same": Message("The first life's own table")} if life else {}
    tables |= {name: verbatim(title) for name, (_, title, _) in LAWS.items()}
    tables["constant-force"] = Message("Constant force: μ = mu")
    sexes = {
        "male": Message("Male"),
        "female": Message("Female"),
        "": Message("Not stated"),
    }
    own, read = {table: ("own",)}, {table: ("own", "same")}
    return (
        Field(table, Message("Mortality"), "tmi1999", options=tables, is_wide=True),
        Field(
            life + "file",
            Message("Open a file"),
            when=own,
            hint=Message("Excel, CSV or text. It stays on your device."),
            control="file",
        ),
        Field(
            life + "text",
            Message("Or paste it, with its headings"),
            when=own,
            if_empty=Message("age\tqx\n40\t0.00227\n41\t0.00249"),
            control="area",
        ),
        *(
            Field(law_field(life, law, name), verbatim(name), start, _PARAMETER, when={table: (law,)})
            for law, (_, _, parameters) in LAWS.items()
            for name, start in parameters.items()
        ),
        Field(life + "sex", Message("Sex"), sex, options=sexes, when={table: (*by_sex, "own", "same")}),
        Field(life + "age", Message("Age at issue"), age, _whole(0, check.MAX_AGE)),
        Field(
            life + "close",
            Message("Close the table"),
            when=read,
            control="check",
            hint=Message("Death is then certain in its last year."),
        ),
        Group(life + "reading", Message("How to read the table"), _reading(life), read, is_folded=True),
    )


_STATUSES = {
    "single": Message("One life"),
    "joint": Message("Joint life: the first death"),
    "last-survivor": Message("Last survivor: the second death"),
    "before": Message("Contingent: x dies before y"),
    "after": Message("Contingent: x dies after y"),
}
_FREQUENCIES = {
    "1": Message("Yearly"),
    "2": Message("Half-yearly"),
    "4": Message("Quarterly"),
    "12": Message("Monthly"),
}
_STATES = {
    "both": Message("Both are alive"),
    "first": Message("Only x is alive"),
    "second": Message("Only y is alive"),
    "average": Message("The average over policies in force"),
}
METHOD_NAMES = {name: definition_of(method).name for name, method in METHODS.items()}
_OF_INSURED, _ZERO = Message("of the sum insured"), verbatim("0%")


def _expense(name: str, label: Message, default: str, hint: Message = _OF_INSURED) -> Field:
    return Field(name, label, default, _rate(EXPENSES[name].parse), if_empty=_ZERO, hint=hint)


def _parameter(method: str, parameter: Parameter) -> Field:
    unit = parameter.unit
    number = _YEARS if unit is Unit.YEARS else _AMOUNT if unit is Unit.MONEY else _rate(PARSERS[unit])
    hint, when = _OF_INSURED if unit is Unit.OF_SUM_INSURED else NO_WORDS, {"methods": (method,)}
    return Field(
        parameter.option, parameter.label, parameter.example, number, when=when, if_empty=parameter.if_blank, hint=hint
    )


# It opens on the reserves paper's contract.
CONTRACT = (
    Group(
        "first",
        Message("The insured, x"),
        (
            Field("status", Message("Lives"), "single", options=_STATUSES, is_wide=True),
            *_life(FIRST, "male", "40"),
        ),
    ),
    Group(
        "second",
        Message("The second life, y"),
        _life(SECOND, "female", "35"),
        {"status": tuple(_STATUSES)[1:]},
    ),
    Group(
        "contract",
        Message("The contract"),
        (
            Field(
                "product",
                Message("Product"),
                "endowment",
                options={name: each.label for name, each in PRODUCTS.items()},
            ),
            Field("sum_insured", Message("Sum insured"), "150,000,000", _AMOUNT),
            Field(
                "term",
                Message("Term, years"),
                "20",
                _YEARS,
                when={"product": tuple(name for name, each in PRODUCTS.items() if each.has_term)},
            ),
            Field(
                "premium_term",
                Message("Premium term, years"),
                "15",
                _YEARS,
                if_empty=Message("the whole term"),
            ),
            Field("interest", Message("Interest"), "2.5%", _rate(typed.INTEREST)),
            Field("premiums_per_year", Message("Premiums", "how often they are paid"), "1", options=_FREQUENCIES),
        ),
    ),
    Group(
        "expenses",
        Message("Expenses"),
        (
            _expense("initial", Message("Initial, α"), "2.5%"),
            _expense(
                "collection",
                Message("Collection, β"),
                "0.3%",
                Message("of each premium"),
            ),
            _expense("maintenance", Message("While paying, γ"), "0.25%"),
            _expense("paid_up", Message("Once paid up, γ′"), "0.13%"),
        ),
    ),
    Group(
        "reserves",
        Message("Reserves"),
        (
            Field(
                "methods",
                Message("Methods"),
                "net zillmer full-preliminary-term premium-sufficiency",
                options=METHOD_NAMES,
                control="checks",
            ),
            *(_parameter(name, each) for name, method in METHODS.items() for each in definition_of(method).parameters),
            Field(
                "alive",
                Message("Reserves when"),
                "both",
                options=_STATES,
                when={"status": ("last-survivor", "after")},
                is_wide=True,
            ),
        ),
    ),
)
CHART = Field(
    "chart",
    Message("The chart shows"),
    "reserves",
    options={
        "reserves": Message("Reserves"),
        "differences": Message("Differences from net level"),
    },
    control="radio",
)
WORKED_YEAR = Field("worked_year", Message("Work the reserves at t"), "1", _YEARS, if_empty=verbatim("1"))
# These hold the reader's own answers, which no link carries.
FINDER = (
    Field("own_method", Message("Your method"), "net", options=METHOD_NAMES),
    Field("own_premium", Message("Your premium"), if_empty=Message("as in 1,234.56")),
    Field(
        "own_reserves",
        Message("Your reserves"),
        if_empty=Message("t\treserve\n1\t1,234.56\n2\t2,345.67"),
        hint=Message("Paste the whole column, or any rows with their t. Give all the digits that you have."),
        control="area",
    ),
)


def _leaves(parts: tuple[Field | Group, ...], applies: Callable[[Condition], bool]) -> Iterator[Field]:
    for part in parts:
        if applies(part.when):
            yield from _leaves(part.fields, applies) if isinstance(part, Group) else [part]


FIELDS = {field.name: field for field in _leaves((*CONTRACT, CHART, WORKED_YEAR, *FINDER), lambda _: True)}
DEFAULTS = {name: field.default for name, field in FIELDS.items()}


def holds(when: Condition, form: Form) -> bool:
    return all(set(options) & set(form[name].split()) for name, options in when.items())


def applying(form: Form) -> list[Field]:
    """The fields that count for this contract and how it is shown."""
    return list(_leaves((*CONTRACT, CHART, WORKED_YEAR), lambda when: holds(when, form)))
