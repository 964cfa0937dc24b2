"""Builds programs that use Hedge outside the checkout, in each way that it can be had.

HEDGE_BUILD names a finished build. With HEDGE_COMPILE_ALL set, FetchContent compiles every file.
"""
import os
import re
import shutil
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

HERE = Path(__file__).resolve().parent
SOURCE = HERE.parents[1]
EXAMPLES = SOURCE / "docs" / "examples"
BUILD = Path(os.environ["HEDGE_BUILD"])
TEST_DEPENDENCIES = ["GTest", "rapidcheck", "benchmark", "XercesC", "Python3", "Boost", "nlohmann_json"]
AUTOMATA_PROJECT = """cmake_minimum_required(VERSION 3.25)
project(Consumer LANGUAGES CXX)
find_package(Hedge REQUIRED COMPONENTS automata)
add_executable(main main.cc)
target_link_libraries(main PRIVATE Hedge::automata)
"""


def run(*command, status=0, **variables):
    done = subprocess.run([str(word) for word in command], env={**os.environ, **variables},
                          stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
    assert done.returncode == status, f"{command} ended with {done.returncode}:\n{done.stdout}"
    return done.stdout


class Consumer(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def check_validates(self, *program, **variables):
        schema = EXAMPLES / "order.rnc"
        self.assertEqual(run(*program, schema, EXAMPLES / "order.xml", **variables), "valid\n")
        self.assertIn('"two"', run(*program, schema, EXAMPLES / "bad-order.xml", status=1, **variables))

    def build(self, source, *settings):
        build = Path(tempfile.mkdtemp(dir=self.folder))
        run("cmake", "-G", "Ninja", "-S", source, "-B", build, *settings)
        run("cmake", "--build", build)
        return build

    def check_consumer(self, source, targets, *settings):
        build = self.build(source, *settings)
        for target in targets:
            self.check_validates(build / target)
        return run("readelf", "--dynamic", build / targets[0])

    def check_package(self, prefix, targets, *settings):
        source = shutil.copytree(prefix / "share/doc/hedge/examples", self.folder / "consumer", dirs_exist_ok=True)
        return self.check_consumer(source, targets, f"-DCMAKE_PREFIX_PATH={prefix}", *settings)

    def check_programs(self, prefix):
        run(prefix / "bin/hedge", "validate", "-s", EXAMPLES / "order.rnc", EXAMPLES / "order.xml")
        for program in ("hedge", "hedge-automata"):
            for name in ("bin/{}", "share/man/man1/{}.1", "share/bash-completion/completions/{}",
                         "share/zsh/vendor-completions/_{}"):
                self.assertGreater((prefix / name.format(program)).stat().st_size, 0)


class Prefix(Consumer):
    def setUp(self):
        super().setUp()
        run("cmake", "--install", BUILD, "--prefix", self.folder / "first")
        self.prefix = (self.folder / "first").rename(self.folder / "moved")
        self.library = next(self.prefix.rglob("libhedge.so"))

    def test_cmake_with_the_shared_library_and_the_adapters(self):
        targets = ["example_validate", "example_from_c", "example_with_libxml2", "example_with_xerces"]
        self.assertRegex(self.check_package(self.prefix, targets), r"\[libhedge\.so\.\d")
        self.check_programs(self.prefix)

    def test_pkg_config_shared_and_static(self):
        folder = self.library.parent
        for kind in ([], ["--static"]):
            flags = run("pkg-config", "--cflags", "--libs", *kind, "hedge", PKG_CONFIG_PATH=folder / "pkgconfig")
            run("cc", "-std=c99", "-pedantic-errors", EXAMPLES / "from_c.c", *flags.split(), "-o", self.folder / "a")
            self.check_validates(self.folder / "a", LD_LIBRARY_PATH=folder)
            for shared in folder.glob("libhedge.so*"):
                shared.unlink()

    def test_the_automata_component(self):
        source = self.folder / "consumer"
        source.mkdir()
        headers = self.prefix / "include/hedge/automata"
        includes = "".join(f'#include "{header.relative_to(headers)}"\n' for header in headers.rglob("*.h"))
        (source / "main.cc").write_text(includes + (SOURCE / "tests/tree/consumer/main.cpp").read_text())
        (source / "CMakeLists.txt").write_text(AUTOMATA_PROJECT)
        run(self.build(source, f"-DCMAKE_PREFIX_PATH={self.prefix}") / "main")

    def test_python(self):
        self.check_validates(sys.executable, EXAMPLES / "from_python.py", LD_LIBRARY_PATH=self.library.parent)

    def test_only_the_interface_is_exported(self):
        symbols = run("nm", "--dynamic", "--defined-only", "--demangle", "--format=just-symbols", self.library)
        public = re.compile(r"hedge_\w+$|(typeinfo (name )?for |vtable for )?hedge::v1::(?!.*::State::)")
        self.assertEqual([symbol for symbol in symbols.splitlines() if not public.match(symbol)], [])
        declared = re.findall(r"HEDGE_API [^(]*?(\w+)\(", (self.prefix / "include/hedge/hedge_c.h").read_text())
        self.assertEqual(set(declared), set(re.findall(r"^hedge_\w+", symbols, re.MULTILINE)))


class Deb(Consumer):
    def test_cmake_with_the_static_library(self):
        run("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", self.folder)
        (package,) = self.folder.glob("*.deb")
        depends = run("dpkg-deb", "--field", package, "Depends")
        self.assertRegex(depends, r"\blibxml2 \(")
        self.assertNotRegex(depends, "xerces|boost")
        run("dpkg-deb", "--extract", package, self.folder / "root")
        prefix = self.folder / "root/usr"
        needed = self.check_package(prefix, ["example_validate"], "-DHedge_USE_STATIC_LIBS=ON",
                                    "-DCMAKE_DISABLE_FIND_PACKAGE_XercesC=ON")
        self.assertNotIn("libhedge", needed)
        self.check_programs(prefix)


class FetchContent(Consumer):
    def test_needs_no_test_dependencies(self):
        repository = self.folder / "hedge"
        for name in ("cmake", "lib", "tools", "tests"):
            shutil.copytree(SOURCE / name, repository / name)
        shutil.copy(SOURCE / "CMakeLists.txt", repository)
        git = ["git", "-C", repository, "-c", "user.name=Test", "-c", "user.email=test@example.invalid"]
        for step in (["init", "--initial-branch=main"], ["add", "."], ["commit", "--message=Hedge"]):
            run(*git, *step)

        source = shutil.copytree(EXAMPLES, self.folder / "consumer")
        settings = [f"-DCMAKE_DISABLE_FIND_PACKAGE_{name}=ON" for name in TEST_DEPENDENCIES]
        if not os.environ.get("HEDGE_COMPILE_ALL"):
            settings.append(f"-DCMAKE_CXX_COMPILER_LAUNCHER={sys.executable};-S;{HERE / 'reuse_objects.py'};{BUILD}")
        self.check_consumer(source / "fetch", ["validate"], f"-DHEDGE_URL={repository.as_uri()}", *settings)


if __name__ == "__main__":
    unittest.main()
