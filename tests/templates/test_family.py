import csv
import json
import os
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor

import ezdxf
import ezdxf.path
import numpy as np
import pytest
import shapely
import trimesh

import pitchline as pl
from pitchline.cli.main import main
from pitchline.cli.new import starters
from pitchline.templates import tasks
from pitchline.templates.isolation import IsolatedExecutor, WorkerLostError
from tests.judges import readers

# A file of version 1. Every later release must read it as it stands.
VERSION_1 = """version = 1
formats = ["stl"]
[defaults]
kind = "spur"
module = 1
width = 4
[designs.set]
kind = "pair"
teeth = [12, 24]
centre-distance = "0.725in"
[[sweeps]]
name = "g{teeth:03d}-{bore}"
vary = { teeth = { from = 20, to = 30, step = 10 }, bore = [4, 5.5] }
[[sweeps]]
combine = "zip"
vary = { teeth = [40, 50], width = [5, 6] }
"""
NAMES = ["set", "g020-4", "g020-5.5", "g030-4", "g030-5.5", "spur-40-5", "spur-50-6"]


@pytest.fixture
def family(tmp_path):
    def build(text=VERSION_1, name="family.toml", *formats, **options):
        (tmp_path / name).write_text(text, "utf-8")
        with ThreadPoolExecutor(1) as executor:
            return pl.build(
                tmp_path / name, tmp_path / "out", formats, executor=executor, **options
            )

    return build


def test_a_design_file_gives_its_parts_and_their_lists(family, tmp_path):
    assert family().built == NAMES
    out = tmp_path / "out"
    assert trimesh.load_mesh(out / "spur-50-6.stl").extents[::2] == pytest.approx([52, 6], abs=0.01)
    manifest = json.loads((out / "manifest.json").read_text())
    assert manifest["version"] == 1
    assert manifest["designs"][0]["files"] == ["set-pinion.stl", "set-wheel.stl"]
    assert manifest["designs"][0]["dimensions"]["center_distance"] == pytest.approx(18.415)
    rows = list(csv.DictReader((out / "parts.csv").read_text("utf-8-sig").splitlines()))
    assert [(row["name"], row["tip_diameter"]) for row in rows[2:4]] == [
        ("g020-4", "22.0"),
        ("g020-5.5", "22.0"),
    ]
    for design in manifest["designs"]:
        assert f'src="{design["picture"]}"' in (out / "catalog.html").read_text()
        assert (out / design["picture"]).stat().st_size > 500


def test_a_second_run_builds_only_what_changed_or_is_missing(family, tmp_path):
    family()
    assert family().reused == NAMES
    (tmp_path / "out" / "g020-4.stl").unlink()
    damaged = tmp_path / "out" / "set-wheel.stl"
    damaged.write_bytes(bytes(damaged.stat().st_size))
    assert family(VERSION_1.replace("[5, 6]", "[5, 7]")).built == ["set", "g020-4", "spur-50-7"]
    before = damaged.stat().st_mtime_ns
    family(VERSION_1, "family.toml", "stl", "svg")
    assert damaged.stat().st_mtime_ns == before
    assert trimesh.load_mesh(damaged).is_volume


TABLE = "name,kind,module,teeth,width,bore,notes\n"


def test_all_faults_are_listed_before_anything_is_built(family, tmp_path):
    rows = TABLE + "a,spur,2,15,5,30\nb,spur,2,20,5\nc,spru,2,20,5\nd,spur,x,20.5,5\n"
    with pytest.raises(pl.DesignError) as caught:
        family(rows, "t.csv")
    places = sorted(
        line.split("t.csv, ")[1].split(":")[0] for line in str(caught.value).splitlines()
    )
    assert places == [
        "row 2, column F (bore)",
        "row 4, column B (kind)",
        "row 5, column C (module)",
        "row 5, column D (teeth)",
    ]
    assert not (tmp_path / "out").exists()
    assert (
        main(["build", str(tmp_path / "t.csv"), "-d", str(tmp_path / "out"), "--keep-going"]) == 2
    )
    assert [path.name for path in (tmp_path / "out").glob("*.stl")] == ["b.stl"]


@pytest.mark.parametrize(
    "name", ["../up", "/root", "a\\b", "C:x", "nul", "<b>", ".hidden", "SET", "set-Wheel", "é" * 90]
)
def test_a_name_cannot_leave_the_folder_or_take_anothers_files(name, family):
    with pytest.raises(pl.DesignError, match=r"row 3, column A \(name\)"):
        family(f"{TABLE}set,pair,1,20 30,5\n{name},spur,1,20,5\n", "t.csv")


def test_names_and_notes_stay_text(family, tmp_path):
    (tmp_path / "out").mkdir()
    (tmp_path / "out" / "=1+1 & 'x'#.stl").symlink_to(tmp_path / "elsewhere")
    family(TABLE + "=1+1 & 'x'#,spur,1,20,5,,@SUM(A1) <script>alert(1)</script>\n", "t.csv")
    (row,) = csv.DictReader((tmp_path / "out" / "parts.csv").read_text("utf-8-sig").splitlines())
    assert (row["name"][:2], row["note"][:2]) == ("'=", "'@")
    page = (tmp_path / "out" / "catalog.html").read_text()
    assert "<script" not in page
    assert 'href="./%3D1%2B1%20%26%20%27x%27%23.stl"' in page
    assert not (tmp_path / "elsewhere").exists()


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (("to = 30", "to = 1e12"), "the limit is 100,000"),
        (("version = 1", "version = 2"), "later Pitchline"),
        (("width = 4", "widht = 4"), "did you mean width"),
        (("[5, 6]", "[5]"), "equally long"),
        (("{bore}", "{bore.__class__}"), "not like"),
        (("step = 10", "step = 0"), "range of teeth"),
    ],
)
def test_a_faulty_design_file_is_refused(change, message, family):
    with pytest.raises(pl.DesignError, match=message):
        family(VERSION_1.replace(*change))


@pytest.mark.parametrize(
    "flags",
    ["pair --diametral-pitch 12 --teeth 13 31 --width 1/3in --bore none 8 --keyway --kerf 0.1",
     "cam --follower knife --width 5 --motion rise_7_over_100;fall_7_over_260 --dxf-units inch"],
)  # fmt: skip
def test_saved_flags_rebuild_the_same_bytes(flags, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    words = [word.replace("_", " ") for word in flags.split()]
    assert main([*words, "-o", "a.stl", "a.dxf", "--save", "saved.toml"]) == 0
    assert main(["build", "saved.toml", "-d", "out"]) == 0
    files = list(tmp_path.glob("a*"))
    assert len(files) >= 2
    assert all(path.read_bytes() == (tmp_path / "out" / path.name).read_bytes() for path in files)


def test_flat_parts_are_laid_out_on_sheets_with_their_gap(family, tmp_path):
    text = VERSION_1 + '[designs.twisted]\nkind = "helical"\nteeth = 20\nhelix_angle = 20\n'
    result = family(text, "family.toml", "dxf", "svg", sheet=(100, 70), gap=4, labels=True)
    assert "on no sheet: twisted" in result.warnings[0]
    sheets = [ezdxf.readfile(path) for path in sorted((tmp_path / "out").glob("sheet-*.dxf"))]
    assert len(sheets) == len(list((tmp_path / "out").glob("sheet-*.svg"))) > 1
    labels = []
    for sheet in sheets:
        parts = shapely.get_parts(readers.region_of(sheet, 1e-3))
        assert shapely.box(4, 4, 96, 66).contains(shapely.union_all(parts))
        assert (shapely.distance(parts[:, None], parts) + 9 * np.eye(len(parts))).min() >= 4
        for label in sheet.modelspace().query("TEXT[layer=='ENGRAVE']"):
            assert shapely.contains_xy(parts, *label.dxf.align_point.vec2).sum() == 1
            labels.append(label.dxf.text)
    assert sorted(labels) == sorted(["set-pinion", "set-wheel", *NAMES[1:]])
    with pytest.raises(pl.DesignError, match="spur-50-6 needs a sheet of 61 6"):
        family(sheet=(55, 55), gap=4)


def test_a_crash_or_a_hang_costs_one_task():
    with IsolatedExecutor(1, timeout=3) as executor:
        crash, hang, fine = (
            executor.submit(*task) for task in ((os._exit, 139), (time.sleep, 60), (abs, -2))
        )
        assert fine.result() == 2
        assert "crashed with status 139" in str(crash.exception())
        assert "over 3 s" in str(hang.exception())


def test_a_lost_design_is_reported_and_the_rest_are_built(family, monkeypatch, tmp_path):
    make = tasks.make

    def crashing(entry, *arguments):
        if entry.name == "g030-4":
            raise WorkerLostError("its process crashed")
        return make(entry, *arguments)

    monkeypatch.setattr(tasks, "make", crashing)
    result = family()
    assert not result
    assert len(result.built) == 6
    assert json.loads((tmp_path / "out" / "manifest.json").read_text())["failures"] == result.failed
    monkeypatch.undo()
    assert family().built == ["g030-4"]


def test_a_killed_run_leaves_whole_files_and_resumes(tmp_path):
    (tmp_path / "t.csv").write_text(TABLE + "".join(f"g{n},spur,1,{n},5\n" for n in range(20, 220)))
    out = tmp_path / "out"
    process = subprocess.Popen(
        [sys.executable, "-m", "pitchline", "build", "t.csv", "-d", out], cwd=tmp_path
    )
    while len(list(out.glob("*.stl"))) < 10 and process.poll() is None:
        time.sleep(0.002)
    process.kill()
    process.wait()
    for path in out.glob("*.stl"):
        content = path.read_bytes()
        assert len(content) == 84 + 50 * int.from_bytes(content[80:84], "little")
    result = pl.build(tmp_path / "t.csv", out)
    assert len(result.reused) >= 9
    assert len(result.built) + len(result.reused) == 200 == len(list(out.glob("*.stl")))


def test_a_dask_cluster_builds_the_same_files(tmp_path):
    from distributed import Client, LocalCluster

    designs = {f"g{n}": pl.SpurGear(module=1, teeth=n, width=3) for n in (20, 21, 22)}
    local = {
        "host": "127.0.0.1",
        "dashboard_address": None,
        "scheduler_kwargs": {"dashboard_address": "127.0.0.1:0"},
    }
    with LocalCluster(n_workers=1, **local) as cluster, Client(cluster) as client:
        assert pl.build(designs, tmp_path, executor=client.get_executor()).built == list(designs)
    assert (tmp_path / "g21.stl").read_bytes() == readers.write(
        designs["g21"], tmp_path / "own.stl"
    ).read_bytes()


@pytest.mark.parametrize("name", starters())
def test_each_starter_builds_and_passes_its_check(name, family, tmp_path):
    assert main(["new", name, "-o", str(tmp_path / "new.toml")]) == 0
    assert main(["new", name, "-o", str(tmp_path / "new.toml")]) == 2
    result = family((tmp_path / "new.toml").read_text("utf-8"), check=True)
    assert (result.refused, result.failed) == ([], [])
    assert result.built


@pytest.mark.parametrize("held", ["parts.csv", "b.stl"])
def test_a_file_held_open_stops_a_build_before_anything_changes(held, tmp_path, hold_open):
    def gears(width):
        return {name: pl.SpurGear(module=1, teeth=20, width=width) for name in "abc"}

    pl.build(gears(4), tmp_path, jobs=1)
    before = {path: path.read_bytes() for path in tmp_path.rglob("*") if path.is_file()}
    hold_open(held)
    with pytest.raises(PermissionError, match=f"has it open.*{held}"):
        pl.build(gears(5), tmp_path, jobs=1)
    assert {path: path.read_bytes() for path in tmp_path.rglob("*") if path.is_file()} == before


def test_an_ascii_locale_and_a_path_object_in_sys_path_do_no_harm(tmp_path):
    (tmp_path / "t.csv").write_text(TABLE + "größe,spur,1,20,5\n", "utf-8")
    script = (
        "import pathlib, sys, pitchline as pl; sys.path.append(pathlib.Path('lib'));"
        "print(len(pl.build('t.csv', 'out').built), len(pl.build('t.csv', 'out').reused))"
    )
    plain = os.environ | {"LC_ALL": "C", "PYTHONCOERCECLOCALE": "0", "PYTHONUTF8": "0"}
    done = subprocess.run(
        [sys.executable, "-c", script], cwd=tmp_path, env=plain, capture_output=True
    )
    assert (done.stdout.split(), done.stderr) == ([b"1", b"1"], b"")
    assert trimesh.load_mesh(tmp_path / "out" / "größe.stl").is_volume


def test_splines_lie_in_their_places_on_a_sheet(tmp_path):
    (tmp_path / "t.csv").write_text(
        "name,kind,module,teeth,width,bore,splines,qty\na,spur,2,20,3,6,yes,2\nb,spur,2,30,3,6,yes,1"
    )
    pl.build(tmp_path / "t.csv", tmp_path, sheet=(300, 200), labels=True, engrave_color="blue")
    document = ezdxf.readfile(tmp_path / "sheet-1.dxf")
    runs = [
        shapely.LineString(
            [tuple(point)[:2] for point in ezdxf.path.make_path(entity).flattening(0.01)]
        )
        for entity in document.modelspace().query("SPLINE ARC LINE CIRCLE")
    ]
    parts = shapely.get_parts(shapely.build_area(shapely.union_all(runs, grid_size=1e-3)))
    sizes = sorted(2 * shapely.minimum_bounding_radius(part) for part in parts)
    assert sizes == pytest.approx([44, 44, 64], abs=0.02)
    assert all(
        len(part.interiors) == 1 and shapely.box(3, 3, 297, 197).covers(part) for part in parts
    )
    assert document.layers.get("ENGRAVE").color == 5


def test_an_older_journal_is_rebuilt_only_where_a_result_was_corrected(tmp_path):
    pulleys = {name: pl.Pulley(diameter=90, section=name) for name in "az"}
    pl.build(pulleys, tmp_path, jobs=1)
    journal = tmp_path / ".pitchline-journal"
    lines = [json.loads(line) for line in journal.read_text().splitlines()]
    for line in lines:
        del line["revision"]
        line["report"]["dimensions"] |= {"step_width": 15} if line["name"] == "a" else {}
    journal.write_text("\n".join(map(json.dumps, lines)))
    family = pl.build(pulleys, tmp_path, jobs=1)
    assert (family.built, family.reused) == (["a"], ["z"])
