from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from gencech._base.errors import SceneError
from gencech._formats.files import read_file
from gencech._formats.source import Reading
from tests.checks import read_text


@pytest.mark.parametrize(
    "text",
    [
        "4 1.5 2 0.5\n9 -3 4 1",
        "id x y r\n4 1.5 2 0.5\n9 -3 4 1\n",
        "# id x y r\n  4   1.5 2 0.5\n\n9\t-3 4 1\n",
        "# columns x and y are in metres\nID,X,Y,Radius\r\n4,1.5,2,0.5\r\n9,-3,4,1\r\n,,,",
        "Site survey\n\nr (m);y (m);note;x (m);sensor_id\r0,5;2;a b;1,5;4\r1;4;;-3;9",
        'id\tx\ty\trange\n"4"\t"1.5"\t2\t5e-1\n9\t\N{MINUS SIGN}3\t4\t+1',
        "4 1,5 2 0,5\n9 -3,0 4 1",
        "id x [m] y [m] r\n4 1.5 2 0.5 # roof\n9 -3 4 1",
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_ordinary_tables_give_the_same_scene(tmp_path, text, encoding):
    (tmp_path / "a.txt").write_bytes(text.encode(encoding))
    scene = read_file(tmp_path / "a.txt").complete(None)
    assert scene.ids.tolist() == [4, 9]
    assert (scene.centers.tolist(), scene.radii.tolist()) == ([[1.5, 2], [-3, 4]], [0.5, 1])


@pytest.mark.parametrize(
    ("text", "columns"),
    [
        ("x y z r\n0 1 2 3\n4 5 6 7", None),
        ("0.0 1 2 3\n4 5 6 7", None),
        ("0 1 2 3\n4 5 6 7", "x,y,z,r"),
    ],
)
def test_tables_in_space(text, columns):
    scene = read_text(text, Reading(columns)).complete(None)
    assert (scene.centers.tolist(), scene.radii.tolist()) == ([[0, 1, 2], [4, 5, 6]], [3, 7])


def test_quoted_line_breaks_and_comments():
    draft = read_text('name,x,y\n"two\nlines",1,2\n#3,0,0\n5" pipe,3,4')
    assert draft.scene.labels.tolist() == ["two\nlines", '5" pipe']
    assert "Comment lines skipped: 1" in draft.note


def test_the_radius_serves_only_rows_without_one():
    draft = read_text("door 0 0 2\nhall 1 0")
    assert draft.complete(7).radii.tolist() == [2, 7]
    assert draft.scene.labels.tolist() == ["door", "hall"]
    assert "id, x, y, r" in draft.note
    with pytest.raises(SceneError, match="line 2 has no radius"):
        draft.complete(None)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "empty"),
        ("id x y\n", "no rows"),
        ("id x y r\n1 0 0 1\n2 0 nan 1", "line 3: y is 'nan'"),
        ("id x y r\n1 0 0 -1", "line 2: the radius is -1"),
        ("id x y\n1 0 0\n2 0", "line 3: expected 3 values, found 2"),
        ("x,y\n1,5,2,5", "line 2: expected 2 values, found 4"),
        ("id x y\n1 0 0\n1 2 2", "line 3: id 1 is already used on line 2"),
        ("x;y\n1,5;1.200", "line 2: the point in '1.200'.*--decimal comma"),
        ("x;y\n1,5;1.25", "line 2: x is '1,5'.*--decimal comma"),
        ("x;y\n1,234;5", "decimals or thousands"),
        ("x (m),y (m),r (px)\n1,2,3", "different units"),
        ("x,y,r,radius\n1,2,3,4", "both 'r' and 'radius'"),
        ("0.5 1 2\n1.5 1 2", "cannot tell .* --columns"),
        ('x,y,name\n1,2,"a\n3,4,b', "line 2: a quotation mark"),
        ("a b c\n1 2 3", "line 1: expected numbers"),
    ],
)
def test_bad_tables_name_the_cause(text, message):
    with pytest.raises(SceneError, match=message):
        read_text(text)


@pytest.mark.parametrize(
    ("text", "reading"),
    [
        ("Name;Easting;Northing;Diameter\na;1.500,5;2;1,4", Reading()),
        ('x (m),y (m),radius_km\n"1,500.5",2,0.0007', Reading()),
        ("x;y;r;diameter\n1 500,5;2;0,7;9", Reading()),
        ("east,north,size,r\n1500.5,2,0.7,9", Reading("x=East,y=north,r=size")),
        ("A survey\neast north size\n1500.5 2 0.7", Reading("x,y,r")),
        ("x;y;r\n1500,500;2,000;0,700", Reading(decimal="comma")),
        ('"x\n(m)",y,r\n1500.5,2,0.7', Reading()),
        ("# note\n" * 80 + "x y r\n1500.5 2 0.7", Reading()),
    ],
)
def test_other_ways_to_write_one_ball(text, reading):
    scene = read_text(text, reading).complete(None)
    assert (scene.centers.tolist(), scene.radii.tolist()) == ([[1500.5, 2]], [0.7])


def test_four_bare_columns_name_the_doubt_and_the_flag_that_settles_it():
    text = "1 0 0 1\n2 3 0 1"
    (doubt,) = read_text(text).warnings
    assert "an id or x" in doubt and "--columns x,y,z,r" in doubt
    settled = read_text(text, Reading("x,y,z,r"))
    assert (settled.scene.dimension, settled.warnings) == (3, [])


def test_rows_are_skipped_only_on_request_and_each_is_named():
    text = 'id,x,y,r\n1,0,0,1\n2,n/a,0,1\n1,5,5,1\n4,0\n5,1,1,-1\n6,2,2,2\n7,"2,2\nTotal,9,9,9'
    with pytest.raises(SceneError, match=r"line 3: x is 'n/a'.*--skip-bad-rows leaves the 5 rows"):
        read_text(text)
    draft = read_text(text, Reading(skip_bad_rows=True))
    assert draft.scene.ids.tolist() == [1, 6]
    assert [reason.split(":")[0] for reason in draft.skipped] == [
        f"line {n}" for n in (3, 4, 5, 6, 8)
    ]


def test_a_very_long_cell_does_not_hang_the_reader():
    with pytest.raises(SceneError, match="line 2: x is"):
        read_text("x,y\n" + "1" * 900_000 + "a,2")


pieces = st.sampled_from([*'xyzr0123,;.\t \n\n"#-e{', "id", "enabled", "1e999", "(m)", "x y\n"])


@settings(max_examples=1500, deadline=None, derandomize=True)
@given(st.lists(pieces, max_size=40).map("".join))
def test_any_text_gives_a_scene_or_our_own_error(text):
    with suppress(SceneError):
        assert read_text(text).complete(1).dimension in (2, 3)
