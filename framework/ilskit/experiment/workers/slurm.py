"""The `cluster` block: a Dask scheduler in this process, with workers started through SLURM."""

import logging
import math
import operator
import re
import shutil
import signal
import subprocess
import time
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from ilskit.errors import InputError
from ilskit.experiment.task import Case
from ilskit.loading.yamlfile import at, mapping
from ilskit.messages import announced, require
from ilskit.params import Param

OPTIONS = {
    "type": Param("slurm", "The batch system", choices=("slurm",)),
    "jobs": Param(1, "Batch jobs to submit", min=1, max=100_000, kind=int),
    "cores": Param(1, "Runs at a time in each job", min=1, max=10_000, kind=int),
    "memory": Param(None, "For each job, such as 16GB; 2GB for each core if not given"),
    "walltime": Param("01:00:00", "For each job"),
    "queue": Param(None, "The partition"),
    "account": Param(None, "The account to charge"),
    "interface": Param(None, "The network interface to listen on; loopback if not given"),
    "scheduler_interface": Param(None, "That of the machine that submits, if it has another name"),
    "job_extra_directives": Param(None, "Further #SBATCH options", many=True),
    "job_script_prologue": Param(None, "Shell lines to run before the worker", many=True),
}
_LOOPBACK = "127.0.0.1"
_GB_PER_CORE = 2
_LEAST_MEMORY = 2**27
_COMMAND_SECONDS = 30.0
_SUBMISSION_SECONDS = 60.0

_log = logging.getLogger("ilskit")


def read_options(given: object) -> dict[str, Any]:
    options = {key: rule.default for key, rule in OPTIONS.items() if rule.default is not None}
    for key, value in mapping(given, "cluster", tuple(OPTIONS)).items():
        with at(given, key):
            options[key] = OPTIONS[key].convert(value, f"cluster.{key}")
            if key == "memory":
                options[key] = _memory(options[key])
    if "scheduler_interface" in options and "interface" not in options:
        with at(given, "scheduler_interface"):
            raise InputError("scheduler_interface needs 'interface' too, for the workers")
    return options


def _memory(text: str) -> str:
    """A bare number is in megabytes, as for sbatch, unless it can only be in bytes."""
    if not (
        match := re.fullmatch(r"(\d[\d_]*\.?\d*(?:e\d\d?)?) *(?:([kmgt])i?)?(b?)", text.lower())
    ):
        raise InputError(f"cluster.memory must be a size such as 16GB, not {text!r}")
    number, prefix, byte = float(match[1].replace("_", "")), match[2], match[3]
    if not prefix and not byte and number < _LEAST_MEMORY:
        text, prefix = f"{number:.0f}MiB", "m"
    if number * 1024 ** " kmgt".index(prefix or " ") < _LEAST_MEMORY:
        raise InputError(f"cluster.memory is {text}, too little for a worker; write it as in 16GB")
    return text


def _extra_directives(options: Mapping[str, Any]) -> list[str]:
    """Those of the block, or else those of the user's Dask configuration."""
    if "job_extra_directives" in options:
        return list(options["job_extra_directives"])
    try:
        import dask
    except ImportError:  # A dry run needs no Dask.
        return []
    return list(dask.config.get("jobqueue.slurm.job-extra-directives", None) or ())


def _directive(options: Mapping[str, Any], *flags: str) -> tuple[str, str] | None:
    """The last of these flags among the extra directives, which is what counts, with its value."""
    pattern = rf"(?:^|\s)({'|'.join(flags)})(?:=|\s+|(?<=-\w))[\"']?([\w:-]+)"
    found = re.findall(pattern, " ".join(_extra_directives(options)))
    return found[-1] if found else None


def _job_memory(asked: tuple[str, str] | None, cores: int) -> str:
    """What a worker may count on, if the block gives no `memory`. A size of 0 is the whole node."""
    flag, size = asked or ("", "")
    match = re.fullmatch(r"([1-9]\d*)([KMGT]?)B?", size.upper())
    if not match or flag == "--mem-per-gpu":
        return f"{_GB_PER_CORE * cores}GB"
    return f"{int(match[1]) * (cores if flag == '--mem-per-cpu' else 1)}{match[2] or 'M'}iB"


def _walltime_seconds(walltime: str) -> int | None:
    """As sbatch reads it, in whole minutes. None for no limit, or for what it will refuse."""
    if not (match := re.fullmatch(r"(?:(\d+)-)?(\d+(?::\d+){0,2})", walltime)):
        return None
    days, fields = match[1], [int(field) for field in match[2].split(":")]
    units = (3600, 60, 1) if days or len(fields) == 3 else (60, 1)
    seconds = 86400 * int(days or 0) + sum(map(operator.mul, fields, units, strict=False))
    return 60 * math.ceil(seconds / 60) or None


def check_walltime(options: Mapping[str, Any], cases: Sequence[Case]) -> None:
    """Warn if a job may end before its first run does."""
    _, walltime = _directive(options, "--time", "-t") or ("", options["walltime"])
    if (seconds := _walltime_seconds(walltime)) is None:
        return
    limits = [case.stop.time for case in cases]
    longest, is_in_minutes = (
        max(filter(None, limits), default=0),
        re.fullmatch(r"\d+:\d+", walltime),
    )
    meaning = f"to SLURM the walltime {walltime} means {seconds // 60:,} min"
    advice = "write it as hours:minutes:seconds"
    if longest >= seconds:
        _log.warning(
            "%s, but one run may take %.4g min and would never finish; raise it, and %s",
            *(meaning, longest / 60, advice),
        )
    elif is_in_minutes and None in limits:
        _log.warning("note: %s, and a longer run would never finish; %s", meaning, advice)


def _log_directives(logs: Path) -> list[str]:
    """dask-jobqueue would not quote the folder, and SLURM reads % as a pattern."""
    if set(str(logs)) & set('"\\\n'):
        raise InputError(f"SLURM cannot log to {logs}: its path has a quote or a backslash")
    folder = str(logs).replace("%", "%%")
    return [f'-e "{folder}/ilskit-%J.err"', f'-o "{folder}/ilskit-%J.out"']


def slurm_cluster(options: Mapping[str, Any], logs: Path) -> Any:
    """A scheduler in this process, with no job submitted yet."""
    on_interrupt = signal.getsignal(signal.SIGINT)
    jobqueue = require("dask_jobqueue", "dask-jobqueue", "a cluster block")
    if signal.getsignal(signal.SIGINT) is not on_interrupt:
        # The import installs a handler that turns Ctrl-C into a successful exit.
        signal.signal(signal.SIGINT, on_interrupt)
    config = require("dask", "dask", "a cluster block").config
    passed = {key: value for key, value in options.items() if key not in ("type", "jobs")}
    passed["job_extra_directives"] = [*_log_directives(logs), *_extra_directives(options)]
    asked = _directive(options, "--mem", "--mem-per-cpu", "--mem-per-gpu")
    if asked:  # SLURM takes only one of the three.
        skipped = config.get("jobqueue.slurm.job-directives-skip", None) or ()
        passed["job_directives_skip"] = [*skipped, "--mem="]
    passed.setdefault("memory", _job_memory(asked, options["cores"]))
    # The status pages listen even when the dashboards are off, so they are given an address too.
    scheduler = {"dashboard": False, "dashboard_address": f"{_LOOPBACK}:0"}
    worker = ["--no-dashboard", "--dashboard-address", f"{_LOOPBACK}:0"]
    if "scheduler_interface" in options:
        scheduler["interface"] = passed.pop("scheduler_interface")
    if "interface" not in options:
        if theirs := config.get("jobqueue.slurm.interface", None):
            _log.warning(
                "the interface %s of your Dask configuration is not used, and workers on other "
                "nodes cannot connect; to use it, name it in the cluster block",
                theirs,
            )
        passed["interface"] = ""  # None would stand for the configured one.
        scheduler["host"] = _LOOPBACK
        worker += ["--host", _LOOPBACK]
    try:
        logs.mkdir(parents=True, exist_ok=True)
        return jobqueue.SLURMCluster(
            **passed,
            processes=1,
            nanny=False,
            job_name="ilskit",
            scheduler_options=scheduler,
            worker_extra_args=worker,
        )
    except (OSError, ValueError, RuntimeError) as error:
        raise InputError(f"the cluster did not start: {error}") from None


def _ask_slurm(*command: str, script: str = "") -> subprocess.CompletedProcess[str] | None:
    """None if there is no answer."""
    pipes: dict[str, Any] = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    with subprocess.Popen(command, text=True, **pipes) as process:
        try:
            with announced(f"SLURM to answer {command[0]}"):
                output = process.communicate(script, _COMMAND_SECONDS)
        except subprocess.TimeoutExpired:
            return None
        finally:
            process.kill()
    return subprocess.CompletedProcess(command, process.returncode, *output)


class Jobs:
    """The batch jobs of one experiment."""

    def __init__(self, options: Mapping[str, Any], logs: Path) -> None:
        if not shutil.which("sbatch"):
            raise InputError("the cluster block needs SLURM's sbatch; --jobs N runs locally")
        self.cluster, self._logs = slurm_cluster(options, logs), logs
        self._ids: set[str] = set()
        # A refusal inside dask-jobqueue is only logged, so SLURM is asked first.
        trial = _ask_slurm("sbatch", "--test-only", script=self.cluster.job_script())
        if trial is None or trial.returncode:
            self.cluster.close()
            cause = " ".join(trial.stderr.split()) if trial else "it does not answer"
            raise InputError(f"SLURM refuses the job: {cause}")
        self.cluster.scale(jobs=options["jobs"])
        self._submitted = time.monotonic()

    def check(self) -> str:
        """For a time without workers. Raises InputError if none will come, and otherwise says what
        they are waiting for."""
        jobs = list(self.cluster.workers.values())
        self._ids.update(str(job.job_id) for job in jobs if job.job_id)
        if not self._ids:
            if time.monotonic() > self._submitted + _SUBMISSION_SECONDS:
                raise InputError("sbatch has accepted none of the jobs")
            return "SLURM to accept the jobs"
        listed = ",".join(sorted(self._ids))
        queue = None
        if shutil.which("squeue"):
            queue = _ask_slurm("squeue", "--noheader", "--format", "%T (%r)", "--jobs", listed)
        # squeue calls a single job that it has forgotten invalid.
        if queue is None or (queue.returncode and "Invalid job id" not in queue.stderr):
            return "the workers of the SLURM jobs"
        if states := sorted(set(queue.stdout.lower().splitlines())):
            return f"the workers of the SLURM jobs, which are {', '.join(states)}"
        raise InputError(
            f"every SLURM job has ended{self._last_words()}. The logs are in {self._logs}. The "
            "finished runs are saved, and the same command resumes"
        )

    def _last_words(self) -> str:
        for job in sorted(self._ids):
            for log in self._logs.glob(f"ilskit-{job}*.err"):
                if lines := log.read_text(errors="replace").strip().splitlines():
                    return f", and one last said: {lines[-1][:300]}"
        return ""
