import pytest

from xl_annual.domain.errors import InputError
from xl_annual.user import settings as user_settings


@pytest.fixture
def file(tmp_path, monkeypatch):
    monkeypatch.setattr(user_settings, "settings_path", lambda: tmp_path / "settings.toml")
    return tmp_path / "settings.toml"


def test_no_file_means_no_cluster(file):
    assert user_settings.cluster_address() is None


def test_a_file_from_notepad_is_read(file):
    file.write_bytes(b'\xef\xbb\xbfcluster = "tcp://127.0.0.1:8786"\r\n')
    assert user_settings.cluster_address() == "tcp://127.0.0.1:8786"


@pytest.mark.parametrize("text", [b"cluster = tcp", b"cluster = 8786", b'clutser = "x"', b"\xff\xfec\x00"])
def test_a_faulty_file_is_named(file, text):
    file.write_bytes(text)
    with pytest.raises(InputError, match=r"settings\.toml"):
        user_settings.cluster_address()
