"""Where the Makeham paper's numbers leave its method. The paper's k, the time since issue, is the book's t."""

from actulib.papers._paper import Departure

DEPARTURES = {
    "swapped-digits": Departure(
        "slip",
        "Tabel 1 swaps two digits in year 7",
        "strong",
        "the other seven digits agree, and the same year of Tabel 2 needs no slip",
    ),
    "copied-digits": Departure(
        "slip",
        "Tabel 1 repeats in year 14 the last five digits of the row above",
        "moderate",
        "the copied digits are clear, but they replace ours, so only four of the nine digits test our value",
    ),
    "extra-digit": Departure(
        "slip", "the 16-year annuity in year 9 has an extra 9", "strong", "one wrong key gives the cell to the sen"
    ),
    "lost-digit": Departure(
        "slip", "the 17-year annuity in year 13 has lost a 0", "strong", "one missing key gives a cell of each table"
    ),
    "retyped-benefits": Departure(
        "slip",
        "Tabel 2 swaps two digits in the benefits of year 24",
        "moderate",
        "the cell then follows to the sen, but a difference of Rp9 is little evidence",
    ),
    "not-filled-down": Departure(
        "slip",
        "in year 24 the husband's age is raised in the first cell of the survival column, and not in the cells below",
        "strong",
        "it gives a difference of seven digits to the sen, but we tried many other causes first",
    ),
    "answers-from-tables": Departure(
        "slip",
        "the example's two answers are the tables' first cells, one without its sign",
        "strong",
        "they equal those cells digit for digit, and do not follow from the lines above them",
    ),
    "lost-three": Departure(
        "slip",
        "the printed sum of discount factors has lost a 3",
        "strong",
        "its nine digits are those of the sum that the single premium needs, in order",
    ),
    "premium-over-term": Departure("method", "part b divides the premium by the 30-year annuity, as eq. 22 is printed"),
    "sum-too-long": Departure(
        "slip",
        "the example's single premium sums 31 discount factors, not 30",
        "strong",
        "it gives the difference between the two printed values of the benefits, to one sen",
    ),
    "garbled-share": Departure(
        "slip",
        "the example enters the husband's share with one digit lost and two swapped",
        "weak",
        "we calculated its digits from a printed amount and recognised them afterwards, and it needs two slips",
        solved_from="Example: benefits in part b in Rp",
    ),
    "unscaled-expenses": Departure("method", "the expense rates are not multiplied by the sum insured"),
    "thirty-premiums": Departure("method", "the net reserve counts premiums for 30 years, not 25"),
    "share-at-issue": Departure("method", "the husband's share of first deaths stays at its value at issue"),
    "thirty-years-ahead": Departure(
        "method", "the expectation of life and the discount factors run 30 years ahead in every year"
    ),
    "halved-share": Departure("method", "the identity's second term has $1 - r$ where $1 - 2r$ belongs"),
    "identity-every-year": Departure(
        "method",
        "each year's claim takes the whole term's expectation of life, not that year's; "
        "and the tables use the identity with a different $c$ for each life",
    ),
    "male-constants-for-both": Departure("method", "the example gives the wife the male constants"),
    "other-pi": Departure("rounding", "the tables' male constants use 3.14 for π, and the printed ones 22/7"),
    "rounded-s": Departure("rounding", "$s$ is rounded to nine decimals"),
}
