"""Checks, sweeps and samples give one process's results on any executor, and on a cluster that loses a worker."""

import json
import signal
import subprocess
import sys
import time
from concurrent.futures import BrokenExecutor, Executor, Future, ThreadPoolExecutor

import pytest
from typer.testing import CliRunner

import esquadro
from esquadro.cli import app
from helpers import NBR, beam_section, rc

LOOPBACK = "127.0.0.1"
WORKER = f"""
import asyncio, sys
from distributed import Worker

async def serve():
    here = dict(host="{LOOPBACK}", dashboard=False, dashboard_address="{LOOPBACK}:0", local_directory=sys.argv[3])
    async with Worker(sys.argv[1], name=sys.argv[2], nthreads=1, **here) as worker:
        await worker.finished()

asyncio.run(serve())
"""
BLOCKS = 12
DEPTHS = {"sections.V.h": ["50 cm", "60 cm"], f'parameters."{NBR}".gamma_c': [1.4, 1.6]}


@pytest.fixture(scope="module")
def model():
    members = [rc("section", "V", {"My": f"{100 + number / 2} kN*m"}, id=f"V{number}") for number in range(260)]
    load = {"distribution": "gumbel", "mean": 1.5, "cov": 0.2}
    sampled = {"type": "reliability", "method": "monte_carlo", "random_state": 7}
    of_member = {"member": "V0", "samples": 500, "variables": {"q": load | {"scales": "members.V0.forces.0.My"}}}
    of_formula = {"margin": "2 - q", "samples": BLOCKS << 16, "variables": {"q": load}}
    analyses = [sampled | of_formula | {"id": "formula"}, sampled | of_member | {"id": "member"}]
    return esquadro.Model(standards=[NBR], sections={"V": beam_section()}, members=members, analyses=analyses)


@pytest.fixture(scope="module")
def alone(model):
    result = esquadro.check(model)
    assert 0 < result["member"]["p_f"] < 1
    return result


@pytest.fixture(scope="module")
def one_beam(model):
    return model.replace(members=model.members[:1], analyses=[])


def test_threads(model, alone):
    with ThreadPoolExecutor(3) as executor:
        assert esquadro.check(model, executor=executor) == alone


def test_what_a_broken_pool_leaves_undone_runs_here(model, alone):
    class Broken(Executor):
        calls = 0

        def submit(self, function, /, *arguments):
            self.calls += 1
            if self.calls > 3:
                raise BrokenExecutor
            future = Future()
            future.set_exception(BrokenExecutor())
            return future

    assert esquadro.check(model, executor=Broken()) == alone


def test_a_sweep_equals_each_model_written_out(one_beam):
    found = esquadro.sweep(one_beam, DEPTHS)
    assert [tuple(point.values()) for point, _ in found] == [(h, g) for h in ("50 cm", "60 cm") for g in (1.4, 1.6)]
    assert found[3][1].members == esquadro.check(one_beam, parameters={NBR: {"gamma_c": 1.6}}).members
    with pytest.raises(esquadro.InputError, match=r"sections\.V\.hh = 1 m.*did you mean 'h'"):
        esquadro.sweep(one_beam, {"sections.V.hh": ["1 m"]})
    with pytest.raises(esquadro.InputError, match="matches nothing"):
        esquadro.sweep(one_beam, {"members.V9.length": ["1 m"]})


def test_a_sweep_lays_the_bars_out_again(tmp_path):
    path = tmp_path / "model.json"
    members = [rc("section", beam_section(), {"My": "100 kN*m"})]
    path.write_text(json.dumps({"standards": [NBR], "members": members}))
    expected = esquadro.check([rc("section", beam_section(h="80 cm"), {"My": "100 kN*m"})], NBR).members
    for source in (path, esquadro.load(path)):
        ((_, found),) = esquadro.sweep(source, {"members.M.section.h": ["80 cm"]})
        assert found.members == expected


@pytest.mark.skipif(not hasattr(signal, "SIGSTOP"), reason="a worker is held with SIGSTOP")
def test_a_cluster_that_loses_a_worker(model, alone, one_beam, tmp_path):
    distributed = pytest.importorskip("distributed")
    no_dashboard = {"dashboard": False, "dashboard_address": f"{LOOPBACK}:0"}
    options = {"protocol": "tcp", "host": LOOPBACK, "scheduler_port": 0, "scheduler_kwargs": no_dashboard}
    with distributed.LocalCluster(n_workers=0, **options) as cluster, distributed.Client(cluster) as client:
        command = [sys.executable, "-c", WORKER, cluster.scheduler_address]
        workers = [
            subprocess.Popen([*command, name, tmp_path], stderr=subprocess.DEVNULL) for name in ("victim", "other")
        ]
        try:
            client.wait_for_workers(2, timeout=120)
            victim = next(at for at, info in client.scheduler_info()["workers"].items() if info["name"] == "victim")
            inner, held = client.get_executor(pure=False), []

            class Fatal(Executor):
                """Kills the victim once it holds some blocks of samples, and the other has finished some."""

                def submit(self, function, /, *arguments):
                    held.append(inner.submit(function, *arguments))
                    if len(held) == BLOCKS:
                        deadline = time.monotonic() + 120
                        while not (client.processing()[victim] and any(future.done() for future in held)):
                            assert time.monotonic() < deadline
                            time.sleep(0.05)
                        workers[0].kill()
                    return held[-1]

            workers[0].send_signal(signal.SIGSTOP)
            assert esquadro.check(model, executor=Fatal()) == alone
            assert workers[0].wait(30) == -signal.SIGKILL
            assert all(future.result() for future in held)
            assert esquadro.sweep(one_beam, DEPTHS, executor=inner) == esquadro.sweep(one_beam, DEPTHS)

            esquadro.save(one_beam, path := tmp_path / "model.json")
            arguments, before = ["check", str(path), "--format", "json"], cluster.scheduler.n_tasks
            shared = CliRunner().invoke(app, [*arguments, "--scheduler", cluster.scheduler_address])
            assert (shared.exit_code, shared.stdout) == (0, CliRunner().invoke(app, arguments).stdout)
            assert cluster.scheduler.n_tasks > before
        finally:
            for worker in workers:
                worker.kill()
                worker.wait()
