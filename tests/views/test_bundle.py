import graphlib
import shutil

import pytest

from metric_repair.views import bundle


@pytest.fixture
def web(tmp_path, monkeypatch):
    """A copy of the browser code, to add widgets to."""
    monkeypatch.setattr(bundle, "_WEB", shutil.copytree(bundle._WEB, tmp_path / "web"))
    return bundle._WEB


def script(*kinds):
    return bundle.stage_script.__wrapped__(*kinds)


def test_a_widget_brings_its_modules_and_styles_and_an_export_takes_only_its_own(web):
    (web / "widgets/clock.js").write_text('import {\n  tick,\n} from "../ticking.js";\nexport default class {}')
    (web / "ticking.js").write_text("export const tick = 'tock';")
    (web / "ticking.css").write_text(".pendulum {}")
    everything = script()
    assert everything.index("'tock'") < everything.index("module:ticking.js") and ".pendulum" in everything
    assert "tock'" not in script("player") and ".pendulum" not in script("player")


def test_modules_that_import_each_other_are_refused_by_name(web):
    (web / "widgets/hen.js").write_text('import Egg from "./egg.js";')
    (web / "widgets/egg.js").write_text('import Hen from "./hen.js";')
    with pytest.raises(graphlib.CycleError, match=r"widgets/hen\.js"):
        script()


def test_no_text_can_end_the_exported_script():
    page = bundle.standalone_html("</title>", {"kind": "figure", "caption": "</script><!--"})
    assert page.count("</script>") == page.count("</title>") == 1 and "<!--" not in page
