"""Checks what the schemas cannot. Standard input is `docker-compose config --format json`."""

import json
import re
import sys
import unittest
from pathlib import Path

import yaml

ROOT = Path(__file__).parents[2]
SERVICES = json.load(sys.stdin)["services"]


def containers(node):
    """Every container under a node of a Kubernetes document."""
    if isinstance(node, dict):
        yield from node.get("containers", [])
        for child in node.values():
            yield from containers(child)


def image_variable(name, default):
    found = re.search(rf"\b{name}=(\S+)", (ROOT / "Dockerfile").read_text())
    return found[1] if found else default


class Manifests(unittest.TestCase):
    def test_one_service_builds_the_image_and_none_pulls_it(self):
        ours = [service for service in SERVICES.values() if service["image"] == "senc"]
        self.assertEqual(sum("build" in service for service in ours), 1)
        self.assertEqual({service.get("pull_policy") for service in ours}, {"never"})

    def test_the_temporary_folder_is_a_writable_volume_in_compose(self):
        for name, service in SERVICES.items():
            if service["image"] == "senc":
                writable = [it["target"] for it in service["volumes"] if not it.get("read_only")]
                self.assertIn(image_variable("TMPDIR", "/tmp"), writable, name)

    def test_the_temporary_folder_is_a_writable_volume_in_kubernetes(self):
        files = (ROOT / "deploy/kubernetes").glob("*.yaml")
        documents = [it for file in files for it in yaml.safe_load_all(file.read_text())]
        found = [container for document in documents for container in containers(document)]
        self.assertTrue(found)
        for container in found:
            mounts = container["volumeMounts"]
            writable = [it["mountPath"] for it in mounts if not it.get("readOnly")]
            self.assertIn(image_variable("TMPDIR", "/tmp"), writable, container["name"])

    def test_seaweedfs_sends_no_telemetry(self):
        self.assertIn("-master.telemetry=false", SERVICES["s3"]["command"])


unittest.main()
