"""Results are credited to a commit only if that commit holds their workflow."""

import subprocess

from netalloc.workflow.plan.commit import commit


def test_a_repository_that_only_encloses_the_project_gives_no_commit(tmp_path):
    def git(*arguments):
        settings = "-c", "user.name=A", "-c", "user.email=a@example.org", "-c", "commit.gpgsign=false"
        return subprocess.check_output(["git", *settings, *arguments], cwd=tmp_path, text=True).strip()

    (project := tmp_path / "project").mkdir()
    (project / "Snakefile").touch()
    git("init")
    git("commit", "--allow-empty", "--message", "Begin the thesis")
    assert commit(project) is None

    git("add", "project")
    git("commit", "--message", "Add the project")
    assert (commit(project).id, commit(project).has_changes) == (git("rev-parse", "HEAD"), False)
    (project / "Snakefile").write_text("# edited")
    assert commit(project).has_changes
