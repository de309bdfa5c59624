"""The likely range of a share, a change and a value. NumPy loads on the first call."""

from .likely import kept_range, likely_range, question_about
from .outcome import Effort, LikelyRange, Question
from .wording import (
    Tornado,
    range_caution,
    range_method,
    range_sentences,
    range_verdict,
    share_figure,
    tornadoes,
)
