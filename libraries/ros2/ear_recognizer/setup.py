from xml.etree import ElementTree

from setuptools import setup

PACKAGE = "ear_recognizer"
manifest = ElementTree.parse("package.xml")

setup(
    name=PACKAGE,
    version=manifest.findtext("version"),
    description=manifest.findtext("description"),
    license=manifest.findtext("license"),
    packages=[PACKAGE],
    data_files=[
        ("share/ament_index/resource_index/packages", [f"resource/{PACKAGE}"]),
        (f"share/{PACKAGE}", ["package.xml"]),
        (f"share/{PACKAGE}/launch", ["launch/listen.launch.py"]),
    ],
    extras_require={"test": ["pytest"]},
    entry_points={"console_scripts": [f"listen = {PACKAGE}.node:main"]},
)
