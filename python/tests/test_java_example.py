import re
import shutil
import subprocess
import textwrap

MAVEN = ["mvn", "-B", "-q"]


def test_the_readmes_example_runs_in_a_project_of_its_own(root, tmp_path):
    code = re.search(r"```java\n(.*?)```", (root / "README.md").read_text(), re.DOTALL)[1]
    project = shutil.copytree(root / "examples/java", tmp_path / "example")
    assert textwrap.indent(code, "    ") in (project / "src/main/java/Example.java").read_text()

    # The profile has a build folder of its own, so Java tests can run meanwhile.
    install = ["-Pwheel", "-Dquick", "-Dmaven.test.skip", "-pl", "solver-core", "-am", "install"]
    subprocess.run([*MAVEN, *install], cwd=root, check=True)
    printed = subprocess.check_output([*MAVEN, "compile", "exec:exec"], cwd=project, text=True)
    assert "9" in re.sub(r"\x1b\[\d*m", "", printed).split()
