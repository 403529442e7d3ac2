"""`netalloc init` writes nothing where a file or a link of the user's is in the way."""

from netalloc.cli import main


def test_a_file_in_place_of_a_folder_stops_it_before_anything_is_written(tmp_path, capsys):
    (tmp_path / "examples").write_text("mine")
    assert main(["init", str(tmp_path)]) != 0 and "is a file, but must be a folder" in capsys.readouterr().err
    assert [path.name for path in tmp_path.iterdir()] == ["examples"]


def test_it_does_not_write_through_a_link(tmp_path):
    (tmp_path / "config.yaml").symlink_to("shared.yaml")
    assert main(["init", str(tmp_path)]) == 0 and not (tmp_path / "shared.yaml").exists()
