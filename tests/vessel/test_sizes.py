from pathlib import Path

import pytest

from engines.problem import Container, Unknown
from stowtui.formats import read_document
from stowtui.vessel.sizes import assumed_size, iso_code, parse_size
from tests.formats.samples import entries, read

CASES = Path(__file__).parent.parent / "cases"
# Every code of ten public bay plans and two load lists.
SEEN = {
    (20, 1295): "28KX 28T0",
    (20, 2438): "20G1 20T6 20UD",
    (20, 2591): "2200 2210 2216 2230 2231 2232 2250 2251 2261 2263 2270 2272 2275 2276 2278 22G0 22G1 22G2 "
    "22P0 22R1 22T0 22T1 22U0 22U1 22UV 2370 20DV",
    (20, 2896): "2500 25SG",
    (40, 2591): "4200 4201 4203 4209 4210 4250 4251 4260 4261 42G1 42G9 42P0 42TG 42U0 42U1 4300 4310 4350 "
    "4351 4361 4363 40DV",
    (
        40,
        2896,
    ): "4430 4500 4510 4530 4531 4532 4536 4551 45G1 45G9 45P1 45P3 45P4 45P5 45R1 45S5 4EG1 40HC 40RH",
    (45, 2591): "L2G0",
    (45, 2896): "9500 9510 L5G0 L5G1 LNR1 LNRB",
}
OTHERS = {
    (10, 2591): "10GP 12G1",
    (20, 1295): "2650 2770 28U1",
    (20, 2591): "20HT 20GH 20TN 20UT 20PF 20NOR 20'OPEN-TOP 22OT 2299",
    (20, 2896): "20HC 2410 22HC",
    (40, 1219): "4960 49PL",
    (40, 1295): "4651 48PL 48UT",
    (40, 2591): "40HT 40TG 40UT 40PC 4086 4299 42HR",
    (40, 2743): "44G1 4DG1",
    (
        40,
        2896,
    ): "40SR 40GH 40NOR 40FH 40HS 40HW 40PW 40HCPW 40HREF 40'HIGH-CUBE 40DR96 4096 45UT 45PC 45GB HC40 45RH",
    (41, 2591): "G2G1",
    (45, 2896): "45'RH 45'GP 45ftRT 45HQ 55G1 KEG1 L500 9400",
    (48, 2896): "48HC M5G1",
    (53, 2896): "53HC 53GP PNG1",
}


@pytest.mark.parametrize(("size", "codes"), [*SEEN.items(), *OTHERS.items()])
def test_known_codes(size, codes):
    sizes = {code: parse_size(code) for code in codes.split()}
    assert {code: found and found[:2] for code, found in sizes.items()} == dict.fromkeys(sizes, size)


@pytest.mark.parametrize(
    ("codes", "assumed"),
    [
        ("4999 4994 40XX 40HH 40ZG 47G1 4XG1 4870", (40, 2591)),
        ("2999 20XX 20HH 2870", (20, 2591)),
        ("45XX", (45, 2591)),
        ("46G1 4FG1 4PG1", (40, 3200)),
        ("9999 8888 5200 FLAT BULK TANK HCGP 42 42G DRY", None),
    ],
)
def test_a_code_without_a_height_is_not_guessed(codes, assumed):
    for code in codes.split():
        assert (code, parse_size(code), assumed_size(code) and assumed_size(code)[:2]) == (
            code,
            None,
            assumed,
        )


def test_only_running_reefer_types_count_as_refrigerated():
    codes = ("45R1", "4532", "40HR", "40'HC reefer", "40NOR", "40RH NOR", "40HT", "42H5")
    assert [parse_size(code).refrigerated for code in codes] == [True] * 4 + [False] * 4


@pytest.mark.parametrize(
    ("trade", "iso"),
    [
        ("40SR", "45P1"),
        ("40HT", "42U6"),
        ("40NOR", "45R1"),
        ("OT20", "22U1"),
        ("45HC", "L5G1"),
        ("4510", "4510"),
    ],
)
def test_a_trade_code_becomes_the_iso_code_of_its_kind(trade, iso):
    size = parse_size(trade)
    assert iso_code(Container("A", min(size.feet, 40), size.height, 1, 0, size_type=trade)) == iso


@pytest.mark.parametrize(
    ("name", "heights"),
    [
        ("trade_height.csv", [(2896, False), (2896, False), (2591, False)]),
        ("code4999.edi", [(2896, False), (2896, False), (2591, True)]),
        ("code_other.edi", [(3200, True), (3200, True), (2896, False), (2896, False)]),
    ],
)
def test_the_heights_of_the_cases(name, heights):
    containers = [entry.container for _, entry in sorted(entries(read_document(CASES / name)).items())]
    assert [(c.height, Unknown.SIZE in c.unknown) for c in containers] == heights


def test_a_native_file_may_give_only_a_code_without_a_height(tmp_path):
    text = (
        'version = 1\nports = ["A"]\nstacks = [{ cells = 1 }]\ncontainers = [{ type = "4999", weight_t = 9 }]'
    )
    container = entries(read(tmp_path, text))["C1"].container
    assert (container.length, container.height) == (40, 2591)
