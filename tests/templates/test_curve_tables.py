"""Curves in the forms in which people publish and draw them."""

import ezdxf
import numpy as np
import pytest
import shapely

import pitchline as pl
from pitchline.cli.main import main
from pitchline.templates.sources import read_source
from tests.judges import readers
from tests.templates.test_design_tables import designs_of, read


@pytest.mark.parametrize(
    "content",
    [
        "0,0\n120,12.7\n240,6.35\n",
        "Cam 3\n\nAngle (°);Lift (in);Notes\n0;0;start\n120;0,5\n240;0,25\n",
        "lift\tangle\n0\t0\n12.7 mm\t120\n6.35\t240\n",
    ],
)
def test_lift_tables_are_read_the_same_way(content, tmp_path):
    (tmp_path / "lift.csv").write_text(content, "utf-16")
    assert np.array(pl.read_curve(tmp_path / "lift.csv")) == pytest.approx(
        np.array([(0, 0), (120, 12.7), (240, 6.35)])
    )
    source = read(tmp_path / "t.csv", "name,kind,lift table,follower,width\nc,cam,lift.csv,knife,5")
    assert designs_of(source)["c"].lift_table[1] == (120, 12.7)


@pytest.mark.parametrize("headings", ["angle,lift\n", ""])
def test_a_faulty_first_row_of_a_lift_table_is_not_taken_for_a_title(headings, tmp_path):
    (tmp_path / "lift.csv").write_text(f"{headings}0,#DIV/0!\n90,10\n180,20\n270,5\n")
    with pytest.raises(pl.DesignError, match="column 2: '#DIV/0!' is not a number"):
        pl.read_curve(tmp_path / "lift.csv")


@pytest.mark.parametrize(
    "content",
    [
        "# angle lift\n0 0\n  120   12.7\n# the nose\n240 6.35  # closing\n",
        "// valve\n3\n(\n(0 0)\n(120 12.7)\n( 240 6.35 )\n);\n",
        "[[0, 0], [120, 12.7], [240, 6.35]]",
        "0\t0\t\t5000\t1.5\t\n120\t12.7\t\n240\t6.35\t\n",
        "Cam angle,Lift (thou)\n0,0\n120,500\n240,250\n",
        "Cam angle (deg)  Valve lift in µm\n0 0\n120 12700\n240 6350\n",
        "% angle lift_m\n0 0\n120 1.27e-2\n240 6.35E-03\n",
        "row;angle;lift;speed\n-;deg;m;m/s\n1;0;0;0\n2;120;0,0127;3\n3;240;0,00635;1\n",
        "base circle,36,lift,12.7\nangle,lift\n0,0\n120,12.7\n240,6.35\n",
        "Valve lift table\n0 0\n120 12.7\n240 6.35\n",
    ],
    ids=range(10),
)
def test_published_forms_and_units_are_read(content, tmp_path):
    (tmp_path / "lift.txt").write_text(content, "utf-8")
    rows = pl.read_curve(tmp_path / "lift.txt")
    assert np.array(rows) == pytest.approx(np.array([(0, 0), (120, 12.7), (240, 6.35)]))
    assert pl.Cam(lift_table=rows, follower="knife", width=5).warnings == ()


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("(180),0\n(90),4\n0,9\n90,4\n", "'.180.' is not a number"),
        ("0,0\n120,12,7\n240,6,35\n", "use decimal points"),
        ("1,0,0.0\n2,120,12.7\n3,240,6.35\n", "several columns that may be the angle"),
        ("0 0\n120\n240 6.35\n300 2\n", "row 2, column 2"),
    ],
)
def test_a_doubtful_table_is_refused(content, message, tmp_path):
    (tmp_path / "lift.csv").write_text(content)
    with pytest.raises(pl.DesignError, match=message):
        pl.read_curve(tmp_path / "lift.csv")


@pytest.mark.parametrize(
    ("content", "note"),
    [
        ("angle,intake lift,exhaust lift\n0,0,0\n120,9,1\n240,4,2\n", "columns 1 and 2 are read"),
        ("# lifts are in inches\n0,0\n120,0.5\n240,0.2\n", "mentions in, but"),
    ],
)
def test_a_choice_that_the_reader_makes_is_told(content, note, tmp_path):
    (tmp_path / "lift.csv").write_text(content)
    cam = pl.Cam(lift_table=pl.read_curve(tmp_path / "lift.csv"), follower="knife", width=5)
    assert note in cam.warnings[0]


def test_a_crank_heading_halves_the_angles_once_and_is_saved(tmp_path):
    (tmp_path / "lift.csv").write_text("Crank angle (°CA),Lift\n-120,0\n-60,4\n0,8\n60,4\n120,0\n")
    values = {"lift_table": pl.read_curve(tmp_path / "lift.csv"), "follower": "knife", "width": 5}
    cam = pl.Cam(**values)
    assert "headed crank" in cam.warnings[0]
    assert cam == pl.Cam(**values, crank_degrees=True)
    pl.save(cam, tmp_path / "cam.toml")
    for design, half in (
        (cam, 30),
        (designs_of(read_source(tmp_path / "cam.toml"))["cam"], 30),
        (pl.Cam(**values, crank_degrees=False), 60),
    ):
        assert design.chart["lift (mm)"][half] == pytest.approx(4)


TURN = np.linspace(0, 2 * np.pi, 24, endpoint=False)
SVG = '<svg xmlns="http://www.w3.org/2000/svg" {}>{}</svg>'


def drawn(path, draw, units=4):
    document = ezdxf.new(units=units)
    draw(document.modelspace())
    document.saveas(path)


def points(turn):
    return np.column_stack([40 * np.cos(turn), 28 * np.sin(turn)])


ELLIPSES = {
    "xy.csv": "x,y\n" + "".join(f"{x:.3f},{y:.3f}\n" for x, y in points(TURN)),
    "between.csv": "X (mm);Y (mm)\n" + "".join(f"{x};{y}\n" for x, y in points(np.pi / 24 - TURN)),
    "centered.svg": SVG.format(
        'width="100mm" height="100mm" viewBox="-50 -50 100 100"', '<ellipse rx="40" ry="28"/>'
    ),
    "scaled.svg": SVG.format(
        'width="10cm" height="10cm" viewBox="0 0 400 400"',
        '<g transform="rotate(90) scale(2)"><ellipse rx="56" ry="80"/><circle r="9"/></g>',
    ),
    "squeezed.svg": SVG.format(
        'width="100mm" height="100mm" viewBox="-50 -50 100 100"',
        '<rect x="-50" y="-50" width="100" height="100"/><path transform="scale(1 .7) rotate(30)" '
        'd="M40 0A40 40 0 0 1 -40 0A40 40 0 0 1 40 0z"/>',
    ),
    "fitted.dxf": lambda path: drawn(
        path, lambda s: setattr(s.add_spline(points(np.arange(48) * np.pi / 24)), "closed", True)
    ),
    "constructed.dxf": lambda path: drawn(
        path,
        lambda s: [
            *(s.add_line((0, 0), end) for end in ((40, 0), (0, 28), (0, 28))),
            *(
                s.add_ellipse((0, 0), (40, 0), 0.7, n * np.pi / 2, (n + 1) * np.pi / 2)
                for n in range(4)
            ),
        ],
    ),
    "inches.dxf": lambda path: drawn(path, lambda s: s.add_ellipse((0, 0), (40 / 25.4, 0), 0.7), 1),
    "facets.dxf": lambda path: drawn(
        path, lambda s: s.add_lwpolyline(points(np.arange(72) * np.pi / 36), close=True)
    ),
    "halves.dxf": lambda path: drawn(
        path,
        lambda s: [
            s.add_ellipse((0, 0), (40, 0), 0.7, 0, np.pi),
            s.add_ellipse((0, 0), (40, 0), 0.7, 0, np.pi, dxfattribs={"extrusion": (0, 0, -1)}),
            s.add_text("oval"),
        ],
    ),
}


@pytest.mark.parametrize("name", ELLIPSES)
def test_an_outline_of_points_or_from_a_drawing_is_the_pitch_curve(name, tmp_path):
    make, path = ELLIPSES[name], tmp_path / name
    make(path) if callable(make) else path.write_text(make)
    pair = pl.NoncircularPair(pitch_curve=pl.read_curve(path), teeth=40, width=5)
    document = readers.dxf_of(pair, tmp_path, "driver", reference_layer=True)
    (curve,) = document.modelspace().query("LWPOLYLINE[layer=='REFERENCE']")
    ellipse = shapely.LinearRing(points(np.linspace(0, 2 * np.pi, 4000)))
    assert shapely.distance(shapely.points(list(curve.vertices())), ellipse).max() < 0.02


def test_an_svg_keeps_its_hand_and_its_center_is_given_as_the_file_counts(tmp_path, capsys):
    # A circle whose center lies above the axis on the page.
    page = SVG.format(
        'width="99mm" height="99mm" viewBox="0 0 99 99"', '<circle cx="50" cy="45" r="20"/>'
    )
    (tmp_path / "a.svg").write_text(page)
    flags = [
        "noncircular",
        "--teeth",
        "30",
        "--width",
        "3",
        "--pitch-curve",
        str(tmp_path / "a.svg"),
    ]
    assert main(flags) == 2
    assert "center 50.0 45.0 works" in capsys.readouterr().err
    assert main([*flags, "--center", "50", "50", "--save", str(tmp_path / "a.toml")]) == 0
    pair = designs_of(read_source(tmp_path / "a.toml"))["a"]
    middle = readers.region_of(readers.dxf_of(pair, tmp_path, "driver"), 1e-3).centroid
    assert (middle.x, middle.y) == pytest.approx((0, 5), abs=0.01)


def test_an_outline_that_a_ray_crosses_twice_or_that_is_open_is_refused(tmp_path):
    hook = [(30, 0), (0, 30), (-30, 0), (0, -30), (25, -25), (5, -10), (28, -12)]
    with pytest.raises(
        pl.DesignError, match=r"a ray from center 0.0 0.0 crosses pitch_curve twice"
    ):
        pl.NoncircularPair(pitch_curve=hook, center=(0, 0), teeth=40, width=5)
    drawn(tmp_path / "a.dxf", lambda space: space.add_lwpolyline(hook))
    with pytest.raises(pl.DesignError, match=r"no closed outline; join the ends at 28\.000 -12"):
        pl.read_curve(tmp_path / "a.dxf")


@pytest.mark.parametrize(
    ("content", "note"),
    [
        ("Angle,Height,Lift rate\n0,0,0\n90,5,0.08\n180,10,0\n270,5,-0.08\n", "further columns"),
        ("Cam position,Travel (mm)\n0,0\n90,5\n180,10\n270,5\n", ""),
        ("Exported from CAD\n0,0\n90,5\n180,10\n270,5\n", ""),
        ("Lift against crank angle\nAngle,Lift\n0,0\n180,5\n360,10\n540,5\n", "halved"),
        ("0,0\n*45,3\n90,5\n180,10\n270,5\n", "row 2 starts as a comment"),
        ("# Units: in\n0 0\n90 5\n180 10\n270 5\n", "mentions in"),
        ("300,1\n330,5\n0,9\n30,10\n60,8\n90,5\n120,1\n", "rests on the base circle"),
    ],
    ids=range(7),
)
def test_headings_titles_and_wrapped_angles_do_not_mislead(content, note, tmp_path):
    (tmp_path / "lift.csv").write_text(content)
    cam = pl.Cam(lift_table=pl.read_curve(tmp_path / "lift.csv"), follower="knife", width=5)
    assert (cam.dimensions["lift"], cam.chart["lift (mm)"][90]) == pytest.approx((10, 5), abs=0.1)
    assert [note in warning for warning in cam.warnings] == [True] * bool(note)


def test_a_gap_in_the_outline_does_not_make_the_bore_the_pitch_curve(tmp_path):
    drawn(tmp_path / "a.dxf", lambda s: [s.add_arc((0, 0), 30, 0, 359), s.add_circle((0, 0), 4)])
    with pytest.raises(pl.DesignError, match="no closed outline round the rest; join the ends"):
        pl.read_curve(tmp_path / "a.dxf")
