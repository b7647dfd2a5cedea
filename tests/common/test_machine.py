"""Limits of control groups, on trees laid out as Docker and SLURM lay them out."""

import os

import pytest

import sigma3
from sigma3.certificates.checker import machine as checkers
from sigma3.common import machine
from sigma3.common.control import thread_count
from sigma3.enum.compiled import memory_bytes

MB = 1 << 20
TREES = {
    "docker": (
        "0::/",
        ["/ cgroup2"],
        {"0/cpu.max": "250000 100000", "0/memory.max": 512 * MB},
        (3, 512 * MB),
    ),
    "slurm, where the job binds its step": (
        "0::/slurm/job/step",
        ["/ cgroup2"],
        {
            "0/slurm/job/cpu.max": "400000 100000",
            "0/slurm/job/memory.max": 300 * MB,
            "0/slurm/job/step/cpu.max": "max 100000",
            "0/slurm/job/step/memory.max": "max",
            "0/slurm/other/memory.max": MB,
        },
        (4, 300 * MB),
    ),
    "version 1, in a container that sees only its part": (
        "4:memory:/docker/abc\n3:cpu,cpuacct:/docker/abc\n2:cpuset:/",
        ["/docker/abc cgroup", "/docker/abc cgroup"],
        {
            "0/cpu.cfs_quota_us": 50000,
            "0/cpu.cfs_period_us": 100000,
            "1/memory.limit_in_bytes": 256 * MB,
        },
        (1, 256 * MB),
    ),
    "version 1, unlimited": (
        "4:memory:/\n3:cpu:/",
        ["/ cgroup"],
        {"0/cpu.cfs_quota_us": -1, "0/cpu.cfs_period_us": 100000},
        (8, None),
    ),
    "no control groups": ("", [], {}, (8, None)),
}


@pytest.mark.parametrize("name", TREES)
def test_a_groups_limits_are_honoured(name, tmp_path, monkeypatch, request):
    groups, mounts, files, (cores, memory) = TREES[name]
    lines = ["20 1 8:1 / / rw - ext4 /dev/sda1 rw"]
    for index, mount in enumerate(mounts):
        root, kind = mount.split()
        lines.append(f"30 20 0:26 {root} {tmp_path}/{index} rw shared:4 - {kind} cgroup rw")
    for path, content in {"cgroup": groups, "mountinfo": "\n".join(lines), **files}.items():
        (tmp_path / path).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / path).write_text(f"{content}\n".lstrip())
    monkeypatch.setattr(machine, "_PROCESS", str(tmp_path))
    monkeypatch.setattr(checkers, "OWN_PROCESS", str(tmp_path))
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: range(8), raising=False)
    monkeypatch.setattr(os, "cpu_count", lambda: 128)
    machine._group_limits.cache_clear()
    request.addfinalizer(machine._group_limits.cache_clear)
    assert thread_count(None) == checkers.usable_cores() == cores
    if memory is None:
        assert memory_bytes(256) == 256 * MB
        return
    assert memory_bytes(1024) == memory // 2 and checkers.usable_memory() == memory
    with pytest.raises(sigma3.Stopped, match="would not fit the memory"):
        sigma3.convert(sigma3.Circuit(20_000, []), "soundness")
