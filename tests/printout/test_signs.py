from stowtui.signs import Sign, port_letter


def test_no_sign_has_two_meanings_or_looks_like_a_port_or_a_weight():
    plain = [sign.ascii for sign in Sign]
    assert len(set(plain)) == len({sign.meaning for sign in Sign}) == len(Sign)
    assert all(text.isascii() and not text.isupper() and not text.isdigit() for text in plain)


def test_port_letters_go_on_past_z():
    assert [port_letter(n) for n in (0, 25, 26, 27)] == ["A", "Z", "AA", "AB"]
