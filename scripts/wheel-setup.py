"""The setup.py of a wheel that holds the tool. It is for one platform, and for any Python 3."""

from __future__ import annotations

import os

import setuptools


class BinaryDistribution(setuptools.Distribution):
    def has_ext_modules(self) -> bool:
        """This makes the wheel no Root-Is-Purelib."""
        return True


class AnyPythonWheel(setuptools.Distribution().get_command_class("bdist_wheel")):
    def get_tag(self) -> tuple[str, str, str]:
        return "py3", "none", os.environ["WHEEL_PLATFORM"]


setuptools.setup(distclass=BinaryDistribution, cmdclass={"bdist_wheel": AnyPythonWheel})
