from hypothesis import given
from hypothesis import strategies as st

from railmodal_gui.report.pagination import Strip, paginate
from railmodal_gui.report.text import BODY, Text

HEADER = Strip(20, print)
STRIPS = st.builds(
    Strip,
    height=st.integers(1, 150),
    paint=st.just(repr),
    space_before=st.integers(0, 20),
    keep_with_next=st.booleans(),
    starts_page=st.sampled_from([False] * 9 + [True]),
    may_grow_by=st.sampled_from([0, 0, 500]),
    repeated_header=st.sampled_from([None, HEADER]),
)


@given(st.lists(STRIPS, min_size=1, max_size=40))
def test_every_strip_is_placed_once_in_order_whole_and_within_its_page(strips):
    pages = paginate(strips, 300)
    assert [p.strip for page in pages for p in page if p.strip is not HEADER] == strips
    for page in pages:
        bottom = 0
        for placed in page:
            assert placed.top >= bottom
            assert placed.height >= placed.strip.height
            bottom = placed.top + placed.height
        assert bottom <= 300
    assert not any(page[0].strip.repeated_header for page in pages[1:])


def test_a_heading_moves_to_the_next_page_with_what_it_introduces():
    heading = Strip(20, repr, keep_with_next=True)
    pages = paginate([Strip(270, repr), heading, Strip(50, repr)], 300)
    assert [[placed.height for placed in page] for page in pages] == [[270], [20, 50]]


def test_endless_text_is_cut_short():
    one_line = Text("🚂", BODY, 100).height
    assert Text("🚂 wagon " * 500, BODY, 100, max_lines=3).height == 3 * one_line
