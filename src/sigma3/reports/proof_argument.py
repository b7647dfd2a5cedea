"""Why a proof's tables and splits give its theorem, in words for a referee.

A proof without dead classes is spared all that concerns them, and holds for more CNFs.
"""

from sigma3.analysis.bounds.weighted import Weighted
from sigma3.reports.proof_formulas import marked
from sigma3.reports.proof_model import Chapter, Paragraph

_WIDE = (
    "No clause repeats a variable. A clause is positive if it has no negative literal, and wide "
    "if it is positive and has $k$ literals. "
)
_CLASSES = (
    "We prove more than the theorem, by counting models with weights. Each variable belongs to "
    "one of the classes listed below. A class has a positive weight and a factor of at least 1, "
    "and the fresh class has the weight 1 and the factor $B$. A state consists of a CNF, an "
    "integer $t$ such that no model has fewer than $t$ ones, and a class for each variable. "
)
_LIFE = (
    "A class is live or dead. The fresh one is live, and in a state all variables of wide "
    "clauses must be live. "
)
_ALL_LIVE = "All classes of this proof are called live. "
_POTENTIAL = (
    "Weigh a model by multiplying the weights of its true variables, and let $W$ be the total "
    "weight of the models with $t$ ones. Let $Φ$ be $a^{t}$ times the factors of all variables. "
    "We show that every state has $W ≤ Φ$. When all variables are fresh, this is the theorem's "
    "bound on $S(n, t)$."
)
_CONFIGURATIONS = (
    "A configuration is a small set of wide clauses on variables with live classes, some of "
    "which are marked as closed. A state contains it if its variables can be mapped one-to-one "
    "to the state's, keeping classes and taking clauses to clauses, so that the image of a closed "
    "variable lies in no wide clause besides those images. One configuration contains another in "
    "the same way, where closed variables must go to closed ones. Containment is transitive."
)
_WORDS = (
    "A word $w$ assigns 0, 1 or a class to each variable of a configuration, or of one positive "
    "clause. Its price $p(w)$ is a product over its letters: 1 for a 0, $1/a$ for a 1, and the "
    "factor for a class. For a set $X$ of the variables, its value $v(w, X)$ is a product over "
    "the letters too. Inside $X$, a 0 counts as 0, a 1 as 1, and a class as its weight; outside "
    "$X$, a 1 counts as 0 and all else as 1. Let $o$ be the old word, which lists the present "
    "classes. A table gives coefficients $c_{w} > 0$ to some words, subject to these conditions."
)
_CONDITIONS = (
    "Cover: $Σ_{w} c_{w}·v(w, X) ≥ v(o, X)$ whenever $X$ meets every one of the clauses.",
    "Cost: $Σ_{w} c_{w}·p(w) ≤ p(o)$.",
    "Progress: at least one of the words has a letter 0 or 1.",
)
_DEATHS = (
    "Deaths: in a configuration's table, if a word makes a variable dead, then that variable is "
    "closed, and the word has a 0 or a 1 in each of its clauses."
)
_LISTS = (
    "There is a short table for each positive clause of 1 to $k − 1$ variables, with any "
    "classes. There is also a list of configurations, such that any one wide clause with live "
    "classes and no closed variable contains a member. Each member has a table, or is split on a "
    "variable $x$ that is not closed. One case of the split marks $x$ as closed. The other cases "
    "add one more wide clause at $x$, in all possible ways: its remaining variables are taken "
    "from those not closed, or are added with any live classes. Every case contains a member "
    "that comes earlier in the list."
)
_SOME_TABLE = (
    "A state with a positive clause and no empty clause has a table that applies to it. Without "
    "wide clauses, use the short table of any positive clause. With one, the state contains a "
    "member of the list; consider the earliest. If that were split on $x$, then $x$ would lie in "
    "another wide clause of the state or in none. Either way the state would contain a case, and "
    "with it an earlier member. So the earliest member has a table."
)
_CHILDREN = (
    "Each word $w$ of that table defines a child: substitute its 0s and 1s into the CNF, subtract "
    "the number of its 1s from $t$, and give the table's other variables their classes in $w$. "
    "A model of the child with too few ones would extend to such a model of the parent. "
)
_CHILDREN_LIVE = (
    "A clause that loses a literal has fewer than $k$ left, so a child's wide clauses are wide "
    "clauses of the parent with no variable fixed. After a short table there are none, and "
    "otherwise the condition on deaths keeps dead variables out of them. "
)
_CHILDREN_BOUND = (
    "So the child is a state, say with $W_{w}$ and $Φ_{w}$. In a model of the parent, the true "
    "variables of the table form a set $X$ that meets its clauses. Multiply the cover inequality "
    "for $X$ by the weights of the other true variables, and sum over the models with $t$ ones: "
    "this gives $W ≤ Σ_{w} c_{w}·W_{w}$. Since $Φ_{w}/Φ = p(w)/p(o)$, the cost condition gives "
    "$Σ_{w} c_{w}·Φ_{w} ≤ Φ$."
)
_EXTREME = (
    "A child may have all the variables of its parent, so we argue by an extreme case. Only "
    "finitely many states on at most $n$ variables have $W > 0$, as that needs $0 ≤ t ≤ n$. Let "
    "$r$ be their greatest ratio $W/Φ$, assume $r > 1$, and among the states with this ratio "
    "choose one with as few variables as possible. Since $W > 0$, none of its clauses is empty. "
    "If none were positive, the assignment of zeros would be a model, which forces $t = 0$ and "
    "$W = 1 ≤ Φ$. Steps 1 and 2 therefore apply, and give "
    "$W ≤ Σ_{w} c_{w}·W_{w} ≤ r·Σ_{w} c_{w}·Φ_{w} ≤ r·Φ = W$. Equality holds throughout, so all "
    "children have the ratio $r$. Progress provides a child with fewer variables, against our "
    "choice. Thus $W ≤ Φ$ always."
)
_SIZES = (
    "Take a circuit for Majority, and put $t = ⌈n/2⌉$ and $z = n − t$. For $0 ≤ u ≤ t$, set "
    "$t − u$ variables to 1. The CNFs keep their kind, have no model with fewer than $u$ ones, "
    "and together accept all $C(z + u, u)$ inputs with exactly $u$ ones, where $C$ is the "
    "binomial coefficient. So the size is at least $C(z + u, u)/(a^{u}·B^{z + u})$. "
)
_SIZE_INSIDE = (
    "Here $a·B ≥ 2$, so we may take $u = ⌊z/(a·B − 1)⌋$. By Stirling's formula the bound is then "
    "$(B − 1/a)^{−n/2}$, up to a polynomial factor."
)
_SIZE_AT_THE_END = "With $u = t$ this is $(2/(√a·B))^{n}$, up to a polynomial factor."


def _paragraph(lead: str, *sentences: str) -> Paragraph:
    return Paragraph(lead, marked("".join(sentences)))


def _scope(theorem: Weighted) -> str:
    counted = "literals"
    if theorem.any_negatives:
        counted = "positive literals, and any number of negative ones"
    return f"Let $k = {theorem.width}$. We allow each clause at most $k$ {counted}. "


def argument_chapter(theorem: Weighted) -> Chapter:
    if theorem.any_negatives:
        life = _ALL_LIVE
        conditions = [*_CONDITIONS]
        children = _CHILDREN
    else:
        life = _LIFE
        conditions = [*_CONDITIONS, _DEATHS]
        children = _CHILDREN + _CHILDREN_LIVE
    best_slice = _SIZE_INSIDE if theorem.a * theorem.b >= 2 else _SIZE_AT_THE_END
    paragraphs = [
        _paragraph("Clauses.", _scope(theorem), _WIDE),
        _paragraph("States.", _CLASSES, life, _POTENTIAL),
        _paragraph("Configurations.", _CONFIGURATIONS),
        Paragraph("Tables.", marked(_WORDS), [marked(each) for each in conditions]),
        _paragraph("What the lists below provide.", _LISTS),
        _paragraph("Step 1: some table applies.", _SOME_TABLE),
        _paragraph("Step 2: branching.", children, _CHILDREN_BOUND),
        _paragraph("Step 3: the count.", _EXTREME),
        _paragraph("Step 4: the size.", _SIZES, best_slice),
    ]
    return Chapter("The argument", paragraphs)
