"""What an import assumed, changed or left out, in sentences."""

from collections.abc import Iterable, Sequence

from ..._wording import Numbers
from ..unit_words import Need
from .graph import Edge


class Notes:
    def __init__(self, numbers: Numbers, sentences: Iterable[str] = ()) -> None:
        self.numbers = numbers
        self.sentences = list(sentences)
        self.needs: dict[Need, str] = {}

    def count(self, what: str, count: int, detail: str = "") -> None:
        if count:
            self.sentences.append(
                f"{what}: {self.numbers.plain(count)}{detail and f' ({detail})'}."
            )

    def lengths(self, what: str, metres: Sequence[float]) -> None:
        self.count(what, len(metres), self.numbers.quantity(sum(metres) / 1000, "km", 1))

    def stretches(self, what: str, edges: Iterable[Edge]) -> None:
        self.lengths(what, [edge.length_m for edge in edges])
