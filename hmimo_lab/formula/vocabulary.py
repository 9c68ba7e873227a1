"""The words and signs that the reader knows, and what it says of those it cannot check."""


def _spellings(table: dict[str, str]) -> dict[str, str]:
    return {spelling: meaning for meaning, known in table.items() for spelling in known.split()}


_GREEK_NAMES = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho "
    "sigma sigma tau upsilon phi chi psi omega"
)
GREEK_LETTERS = {
    **{chr(ord("α") + place): name for place, name in enumerate(_GREEK_NAMES.split())},
    **{
        chr(ord("Α") + place): name.title()
        for place, name in enumerate(_GREEK_NAMES.split())
        if chr(ord("Α") + place) in "ΓΔΘΛΞΦΨΩ"
    },
    **_spellings({"epsilon": "ϵ", "phi": "ϕ", "theta": "ϑ", "mu": "µ"}),
}
GREEK = frozenset(GREEK_LETTERS.values())
SYNONYMS = _spellings(
    {
        "epsilon": "eps varepsilon",
        "lambda": "lam lamda",
        "phi": "varphi",
        "theta": "vartheta",
        "l": "ell",
    }
)

CONSTANTS = _spellings({"Pi": "pi Pi", "Exp1": "e E", "EulerGamma": "EulerGamma euler_gamma"})

_PLAIN = "exp sqrt sin cos tan cot sec csc sinh cosh tanh coth sech csch erf erfc Si Ci"
_INVERSE = "sin cos tan sinh cosh tanh"
# The first spelling of each is the one that is printed.
FUNCTIONS = _spellings(
    {
        **{name: name for name in _PLAIN.split()},
        **{f"a{name}": f"a{name} arc{name} ar{name}" for name in _INVERSE.split()},
        "log": "ln log log2 log10",
        "Abs": "abs Abs fabs",
        "sign": "sign sgn",
        "floor": "floor",
        "ceiling": "ceil ceiling",
        "Min": "min Min",
        "Max": "max Max",
        "gamma": "gamma Gamma",
        "factorial": "factorial",
        "factorial2": "factorial2",
        "binomial": "binomial comb nchoosek",
        "besselj": "besselj jv",
        "besseli": "besseli iv",
        "legendre": "legendre",
        "Pow": "pow",
        "Sum": "sum Sum",
        "Product": "product prod Product",
        "Integral": "integral integrate Integral",
    }
)
SPELLING = {head: spelling for spelling, head in reversed(FUNCTIONS.items())}
# Known only before a square bracket.
MATHEMATICA = {
    **{name.title(): name for name in f"{_PLAIN} sign floor ceiling factorial factorial2".split()},
    **{f"Arc{name.title()}": f"a{name}" for name in _INVERSE.split()},
    **{name.title(): name for name in ("log", "log2", "log10", "gamma", "binomial", "integrate")},
    "BesselJ": "besselj",
    "BesselI": "besseli",
    "LegendreP": "legendre",
    "SinIntegral": "Si",
    "CosIntegral": "Ci",
    "Power": "pow",
}
TRIGONOMETRIC = frozenset(
    name + ending for name in ("sin", "cos", "tan", "cot", "sec", "csc") for ending in ("", "h")
)
INVERSE = frozenset(f"a{name}" for name in _INVERSE.split())
# In print these often go without brackets, so a bracket may hold only part of the argument.
OFTEN_BARE = TRIGONOMETRIC | INVERSE | {"log", "exp"}
ACCENTS = _spellings(
    {"tilde": "tilde widetilde", "bar": "bar overline", "hat": "hat widehat", "cal": "mathcal"}
)
# The least and the most arguments, where that is not one.
ARITY = {
    "log": (1, 2),
    **dict.fromkeys(("binomial", "besselj", "besseli", "legendre", "Pow"), (2, 2)),
    **dict.fromkeys(("Min", "Max"), (2, 100)),
}
# J_n(x) and P_n(x).
INDEXED_FUNCTIONS = {"J": "besselj", "P": "legendre"}

SIGNS = _spellings(
    {
        "<=": r"<= ≤ ⩽ ≦ \le \leq \leqslant \leqq",
        ">=": r">= ≥ ⩾ ≧ \ge \geq \geqslant \geqq",
        "!=": r"!= ≠ \ne \neq",
        "=": "= ==",
        "<": r"< \lt",
        ">": r"> \gt",
        "+": "+",
        "-": "- − –",
        "*": r"* · ⋅ × ∙ ∗ \cdot \times \ast",
        "/": r"/ ÷ ∕ ⁄ \div",
        "^": "^ **",
        "\\{": r"\{ \lbrace",
        "\\}": r"\} \rbrace",
        "|": r"| \vert ∣",
        "\\lvert": r"\lvert",
        "\\rvert": r"\rvert",
        "⌊": r"⌊ \lfloor",
        "⌋": r"⌋ \rfloor",
        "⌈": r"⌈ \lceil",
        "⌉": r"⌉ \rceil",
        "\\frac": r"\frac \dfrac \tfrac \cfrac",
        "\\int": r"\int ∫",
        "\\binom": r"\binom \dbinom \tbinom",
        **{sign: sign for sign in "()[]{},_!"},
    }
)
FUNCTION_SIGNS = {"√": "sqrt", "∑": "sum", "Σ": "sum", "∏": "prod", "Π": "prod"}
# An opening bracket, its partner, and the function that the pair stands for.
BRACKETS = {
    "(": (")", None),
    "[": ("]", None),
    "{": ("}", None),
    "\\{": ("\\}", None),
    "|": ("|", "Abs"),
    "\\lvert": ("\\rvert", "Abs"),
    "⌊": ("⌋", "floor"),
    "⌈": ("⌉", "ceiling"),
}

UNSUPPORTED = _spellings(
    {
        "'about equal' is neither true nor false; state a tolerance, as in |a - b| < 1e-3": (
            r"≈ ≃ ∼ \approx \sim \simeq \ll \gg"
        ),
        "derivatives and limits are not supported; write the closed form": (
            r"∂ ′ ″ ' \prime \dot \ddot \partial \nabla \lim lim diff limit Derivative"
        ),
        "write one integral for each variable, as in \\int_0^1 \\int_0^1 x y dx dy": (
            r"∮ ∬ \iint \iiint \oint"
        ),
        "write != for 'not equal', or a tolerance for 'about equal', as in |a - b| < 1e-3": "~=",
        "an extreme over a set is not supported; write its value, or give its variable a range": (
            r"\sup \inf \max_ \min_"
        ),
        "infinity is not a number here, so give finite limits": r"∞ \infty oo inf infinity",
        "it has two meanings; write sin(x)/x or sin(pi x)/(pi x)": "sinc",
        "check each sign on its own": r"± ∓ \pm \mp",
        "write floor(a/b)": "//",
        "remainders are not supported; write a - b*floor(a/b)": r"\mod \bmod mod",
        "write a percentage as a decimal, and a remainder as a - b*floor(a/b)": r"% \%",
        "write the terms out, or use sum(term, (k, first, last))": r"... … \dots \ldots \cdots",
        "vectors, matrices and sets are not supported; use a plain letter for a number": (
            r"\vec \mathbf \mathbb \boldsymbol"
        ),
        "give the ranges apart from the formula, as in --for M=1..200": (
            r"for in where ∈ ∀ \in \forall"
        ),
        "check one statement at a time, or a chain such as a < b < c": "and or ; &&",
        "write <= or >=, and check an implication by giving its premise as a range": (
            r"=< => ⇒ \implies \Rightarrow"
        ),
    }
)
