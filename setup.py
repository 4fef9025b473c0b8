"""Package metadata comes from settings.ini."""

from configparser import ConfigParser

from setuptools import find_namespace_packages, setup

ini = ConfigParser(interpolation=None)
ini.read("settings.ini", encoding="utf-8")
settings = ini["DEFAULT"]
names = ("fad", "collect", "course", "dev")
extras = {name: settings[f"{name}_requirements"].split() for name in names}
extras["dev"] += extras["fad"] + extras["collect"]
setup(
    version=settings["version"],
    description=settings["description"],
    packages=find_namespace_packages(include=["mixprune*"], exclude=["mixprune.testing*"]),
    package_data={
        "mixprune": ["py.typed", "templates/*"],
        "mixprune.exports.ardour": ["lua/*.lua", "lua/shared/*.lua"],
    },
    install_requires=settings["requirements"].split(),
    extras_require=extras,
    entry_points={"console_scripts": settings["console_scripts"].split()},
)
