"""Both pages in headless Chromium."""

import io
import os
import shutil

import ezdxf
import numpy as np
import pytest
from designs import CASE_A, EXAMPLES
from PIL import Image
from playwright.sync_api import expect, sync_playwright

import toothform

QUIET = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
    "--no-first-run",
]
expect.set_options(timeout=30_000)


@pytest.fixture(scope="module")
def browser(lacking):
    names = (os.environ.get("TOOTHFORM_BROWSER", "chromium"), "chromium-browser", "google-chrome")
    path = next(filter(None, map(shutil.which, names)), None)
    if path is None:
        lacking("No Chromium on PATH. Install it, or name it in TOOTHFORM_BROWSER.")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=QUIET)


@pytest.fixture
def page(browser):
    """A page whose console must stay clean, and which may ask for nothing from elsewhere."""
    page, noise = browser.new_page(viewport={"width": 1280, "height": 720}), []
    page.on("console", lambda message: "GL Driver" in message.text or noise.append(message.text))
    page.on("pageerror", noise.append)
    own = ("file:", "data:", "blob:", "http://127.0.0.1:")
    page.on("request", lambda request: request.url.startswith(own) or noise.append(request.url))
    yield page
    page.close()
    assert noise == []


@pytest.fixture
def live(page, address):
    page.goto(address)
    expect(page.locator("#verdict")).to_contain_text("least gap 0.0200")
    return page


def pixels(page):
    """The canvas, once the next frames have been drawn."""
    page.evaluate("new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))")
    return np.array(Image.open(io.BytesIO(page.locator("canvas").screenshot())).convert("RGB"))


def open_report(page, design, folder, **more):
    toothform.build(design, folder, formats="html", **more)
    assert (folder / "report.html").stat().st_size < 2_000_000
    page.goto((folder / "report.html").as_uri())


@pytest.mark.parametrize(
    "example", ["reducer-pins", "reducer-cranks", "harmonic-2-waves", "sprocket-25"]
)
def test_the_report_moves_pauses_and_scrubs(page, tmp_path, example):
    open_report(page, EXAMPLES[example], tmp_path)
    assert (pixels(page) != pixels(page)).any()
    page.click("[data-do=play]")
    paused = pixels(page)
    assert (paused == pixels(page)).all()
    for control in ("scrub", "circles", "follow"):
        page.locator(f"[data-do={control}]").click(position={"x": 6, "y": 6})
        assert (paused != (paused := pixels(page))).any()
    page.set_viewport_size({"width": 380, "height": 700})
    assert page.evaluate("document.documentElement.scrollWidth") <= 380


@pytest.mark.parametrize(
    "design",
    [CASE_A | {"backlash": 0.02}, {"family": "harmonic", "teeth": 300, "module": 0.5}],
    ids=["khv", "harmonic"],
)
def test_a_gap_of_ten_micrometres_is_drawn_to_scale(page, tmp_path, design):
    """One click shows 0.3 mm over the canvas's height; the white around its middle is the gap."""
    from scipy.ndimage import distance_transform_edt

    open_report(page, design, tmp_path, tolerance=0.0001)
    page.uncheck("[data-do=marks]")
    page.click("[data-do=tightest]")
    picture = pixels(page)
    height, width, _ = picture.shape
    air = distance_transform_edt(picture.min(axis=2) > 200)[
        height // 2 - 2 : height // 2 + 3, width // 2 - 2 : width // 2 + 3
    ]
    assert 2 * air.max() * 0.3 / height == pytest.approx(0.01, abs=0.0015)


def test_a_failing_report_opens_on_the_collision(page, tmp_path):
    open_report(page, CASE_A | {"thinning": 0}, tmp_path, force=True)
    expect(page.locator(".verdict")).to_contain_text("Refused")
    picture = pixels(page)
    height, width, _ = picture.shape
    middle = picture[height // 2 - 40 : height // 2 + 40, width // 2 - 40 : width // 2 + 40]
    assert (middle == (0xD1, 0x24, 0x2F)).all(axis=2).sum() > 500


def test_a_changed_value_changes_the_verdict_and_the_last_good_picture_stays(live):
    live.click("[data-do=play]")
    expect(live.locator("#cycloid-wall_radius")).to_have_attribute("placeholder", "50.24")
    good = pixels(live)
    for value, words in (("7", "pin too large"), ("abc", "must be a number")):
        live.fill("#cycloid-pin_radius", value)
        expect(live.locator("#verdict")).to_contain_text(words)
        expect(live.locator(".field.refused")).to_have_attribute("data-key", "pin_radius")
        assert np.abs(pixels(live).mean() - good.mean()) < 0.5
    live.fill("#cycloid-pin_radius", "2,5")
    live.fill("#cycloid-clearance", "50 µm")
    expect(live.locator("#verdict")).to_contain_text("least gap 0.0500")
    expect(live.locator(".field.refused")).to_have_count(0)


def test_a_slow_answer_never_overwrites_a_newer_one(live):
    held = []
    live.route("**/api/check", lambda route: held.append(route), times=1)
    live.fill("#cycloid-clearance", "0.07")
    live.fill("#cycloid-clearance", "0.09")
    expect(live.locator("#verdict")).to_contain_text("0.0900")
    with live.expect_response("**/api/check") as late:
        held[0].continue_()
    assert "0.0700" in late.value.text()
    pixels(live)
    expect(live.locator("#verdict")).to_contain_text("0.0900")


def test_load_a_file_download_a_dxf_and_save_the_design(live):
    live.set_input_files("#file", EXAMPLES["sprocket-25"])
    expect(live.locator("#verdict")).to_contain_text("25 teeth")
    with live.expect_download() as download:
        live.click("#download")
    document = ezdxf.readfile(download.value.path())
    assert download.value.suggested_filename == "sprocket.dxf"
    assert not document.audit().has_errors
    assert [entity.closed for entity in document.modelspace()] == [True, True]
    with live.expect_download() as download:
        live.click("#save")
    assert toothform.load(download.value.path()) == toothform.load(EXAMPLES["sprocket-25"])


@pytest.mark.usefixtures("kernel")
def test_the_3d_view_on_request(live):
    live.click("#solids")
    expect(live.locator("dialog")).to_contain_text("no collision in 3D")
    expect(live.frame_locator("iframe").locator("canvas")).to_be_visible()
