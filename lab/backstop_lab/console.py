"""The lab's prompt."""

import cmd
import json
import shlex
import socket
import subprocess
import sys
import threading
import traceback
from contextlib import ExitStack, redirect_stderr, redirect_stdout
from typing import IO, Any

from . import remote, suites
from .checks import CheckFailed, LabError
from .lab import Lab, Needs
from .layout import Cable, Switch
from .network.loss import Loss
from .onos.rest import HTTP_PORT, PASSWORD, USER
from .options import Options
from .session import running_lab
from .traffic.probe import Mark, Probe
from .traffic.stream import Stream


class Console(cmd.Cmd):
    """The commands. Each one's docstring is its help."""

    prompt = "lab> "

    def __init__(self, lab: Lab) -> None:
        super().__init__()
        self.finished = threading.Event()
        self._lab = lab
        self._lock = threading.Lock()
        self._probe: Probe | None = None
        self._reported = Mark(0, 0)
        self._losses: dict[Cable, Loss] = {}

    def execute(self, line: str, output: IO[str]) -> int:
        """Runs a line, whoever typed it, and returns an exit status."""
        with self._lock, redirect_stdout(output), redirect_stderr(output):
            try:
                super().onecmd(line)
                return 0
            except (LabError, CheckFailed) as error:
                print(f"error: {error}")
                return 2 if isinstance(error, LabError) else 1
            except Exception:
                traceback.print_exc()  # A mistake in one command or suite must not cost the whole lab.
                return 1

    def onecmd(self, line: str) -> bool:
        self.execute("exit" if line == "EOF" else line, self.stdout)
        return self.finished.is_set()

    def emptyline(self) -> bool:
        return False

    def completedefault(self, *ignored: Any) -> list[str]:
        return [shlex.quote(s.name) for s in self._lab.layout.switches if s.name.startswith(ignored[0])]

    def default(self, line: str) -> None:
        first, *rest = _words(line)
        if first.startswith("backstop-"):
            self.do_onos(line)
        elif first in self._lab.net.mininet and rest:
            addresses = {host.id: host.ip for host in self._lab.layout.hosts}
            command = [addresses.get(word, word) for word in rest]
            _show(["nsenter", f"--net=/proc/{self._lab.net.mininet[first].pid}/ns/net", *command])
        else:
            raise LabError(f"there is no command {first!r}: try `help`")

    def do_help(self, arg: str) -> None:
        """help                       this list"""
        for name in self.get_names():
            if name.startswith(f"do_{arg}"):
                print(getattr(self, name).__doc__)
        if not arg:
            print("backstop-...               short for `onos backstop-...`")
            print("HOST COMMAND               run a command on a host: h1 ping -c 3 h2")

    def do_net(self, _: str) -> None:
        """net                        switches with their hosts and neighbours"""
        layout, net = self._lab.layout, self._lab.net
        down = net.down_cables()
        for switch in layout.switches:
            hosts = [f"{host.id} {host.ip}" for host, port in net.attachments.items() if port.switch == switch]
            others = [f"{c.dst.switch}{' (down)' if c in down else ''}" for c in layout.cables_at(switch)]
            print(f"{switch.id} {switch}{' (down)' if switch in net.failed else ''}: {', '.join(hosts + others)}")

    def do_onos(self, line: str) -> None:
        """onos COMMAND               run a command in ONOS's shell"""
        if not line:
            raise LabError("give a command, such as `onos backstop-status`")
        print(self._lab.onos.shell(line).rstrip())

    def do_rest(self, line: str) -> None:
        """rest METHOD PATH [JSON]    call ONOS's REST API: rest GET devices"""
        method, path, *body = _words(line, 2, 3)
        try:
            document = json.loads(body[0]) if body else None
        except ValueError as error:
            raise LabError(f"the body is not JSON ({error}): put it in single quotes") from None
        print(*self._lab.onos.rest.request(method.upper(), path, document))

    def do_fail(self, line: str) -> None:
        """fail A [B]                 fail switch A, or the cable from A to B"""
        self._lab.net.fail(self._element(line))

    def do_repair(self, line: str) -> None:
        """repair [A [B]]             repair a switch, a cable, or everything, and end its loss"""
        chosen = [self._element(line)] if line else []
        self._lab.net.repair(*chosen)
        for cable in [cable for cable in self._losses if not chosen or cable in chosen]:
            print(f"{cable} lost {self._losses.pop(cable).heal()} packets")

    def do_lose(self, line: str) -> None:
        """lose A B PERCENT           lose data packets from A to B while the cable looks healthy"""
        src, dst, percent = _words(line, 3, 3)
        cable = self._lab.layout.cable(src, dst)
        loss = self._lab.net.lose(cable, _number(percent.removesuffix("%")))
        if cable in self._losses:
            self._losses[cable].heal()
        self._losses[cable] = loss

    def do_send(self, line: str) -> None:
        """send [STREAM...]           start sending 1000 packets/s on declared streams, by default on all"""
        declared = self._declared()
        names = _words(line) or list(declared)
        if not names or not declared.keys() >= set(names):
            raise LabError(f"the declared streams are: {', '.join(declared) or 'none; try backstop-group-add --help'}")
        self.do_stop("")
        self._probe = self._lab.send(*(declared[name] for name in names))
        self._reported = self._probe.mark()

    def do_report(self, _: str) -> None:
        """report                     what each receiver got since the last report"""
        if self._probe is None:
            raise LabError("nothing is being sent: try `send`")
        since, self._reported = self._reported, self._probe.mark()
        print(self._probe.report(since, self._reported))

    def do_stop(self, _: str) -> None:
        """stop                       stop sending, and report on the whole time"""
        probe, self._probe = self._probe, None
        if probe:
            probe.stop()
            print(probe.report())

    def do_settle(self, _: str) -> None:
        """settle                     wait until Backstop has nothing left to do"""
        self._lab.settle()

    def do_flows(self, line: str) -> None:
        """flows A                    the rules and groups in a switch"""
        (switch,) = _words(line, 1, 1)
        print("\n".join(self._lab.net.flows(switch, counters=True) + self._lab.net.groups(switch)))

    def do_controller(self, line: str) -> None:
        """controller ACTION [N]      pause, resume, kill, start, restart, isolate or rejoin ONOS (node N)"""
        action, *number = _words(line, 1, 2)
        controller = self._lab.controller
        node = {str(n): node for n, node in enumerate(controller.nodes, 1)}.get(number[0] if number else "1")
        if node is None:
            raise LabError(f"the nodes are numbered from 1 to {len(controller.nodes)}")
        if action in ("pause", "resume", "kill", "start", "restart"):
            getattr(node, action)()
        elif action in ("isolate", "rejoin"):
            getattr(controller.cluster, action)(node)
        else:
            raise LabError(f"there is no action {action!r}: try `help controller`")

    def do_log(self, line: str) -> None:
        """log [LINES]                the end of ONOS's log"""
        print("\n".join(self._lab.onos.log().splitlines()[-int(_number(line or "30")) :]))

    def do_reinstall(self, line: str) -> None:
        """reinstall [APP...]         load rebuilt .oar files without restarting ONOS"""
        self._lab.controller.reinstall(*_words(line))

    def do_check(self, line: str) -> None:
        """check SUITE                repair everything, remove all streams, and run a suite here"""
        suite = suites.load(*_words(line, 1, 1))
        lab = self._lab
        self.do_stop("")
        self.do_repair("")
        lab.withdraw()
        lab.intents.clear()
        lab.settle()
        lab.figures.clear()
        try:
            suite.run(lab)
            print(f"PASS {suite.name}")
        except CheckFailed:
            traceback.print_exc()
            raise
        finally:
            print("\n".join(lab.figures))

    def do_sh(self, line: str) -> None:
        """sh COMMAND                 run a command beside the switches: sh ovs-vsctl show"""
        _show(_words(line, 1))

    def do_exit(self, _: str) -> None:
        """exit                       stop the lab and clean up"""
        self.finished.set()

    def _element(self, line: str) -> Cable | Switch:
        names = _words(line, 1, 2)
        return self._lab.layout.cable(*names) if len(names) == 2 else self._lab.layout.switch(names[0])

    def _declared(self) -> dict[str, Stream]:
        lab = self._lab
        traffic = lab.traffic()
        groups, demands = traffic["groups"], traffic["demands"]
        # What is left of an entry when its ends are taken out says which packets to send.
        streams = [
            *(lab.group(g.pop("name"), g.pop("address"), g.pop("source"), g.pop("receivers"), **g) for g in groups),
            *(lab.demand(d.pop("name"), d.pop("from"), d.pop("to"), **d) for d in demands),
        ]
        return {stream.name: stream for stream in streams}


def interact(options: Options) -> None:
    """Runs a lab until `exit` or a signal. Without a terminal it runs the lines of its input and then stays up."""
    with ExitStack() as stack:
        # Opened before the lab enters its own namespace, so that a browser on this machine can reach it.
        web = None if options.port is None else stack.enter_context(_listen(options.port))
        lab = stack.enter_context(running_lab(Needs(apps=options.apps, onos_apps=options.onos_apps), options))
        if web:
            lab.controller.relay(web, lab.onos, HTTP_PORT)
            print(f"ONOS serves http://127.0.0.1:{web.getsockname()[1]}/onos/ (login {USER}, {PASSWORD})")
        console = Console(lab)
        stack.enter_context(remote.serving(lab.folder, console.execute))
        print("Ready. `help` lists the commands; other terminals can use `backstop lab --attach COMMAND`.", flush=True)
        if sys.stdin.isatty():
            _prompt(console)
        else:
            threading.Thread(target=_run_input, args=(console,), name="input", daemon=True).start()
            console.finished.wait()


def _prompt(console: Console) -> None:
    while not console.finished.is_set():
        try:
            console.cmdloop()
        except KeyboardInterrupt:
            print("\nInterrupted. `exit` or Ctrl-D stops the lab.")


def _run_input(console: Console) -> None:
    # Unbuffered, because Python cannot exit while a thread waits inside a buffered reader.
    with open(sys.stdin.fileno(), "rb", buffering=0, closefd=False) as lines:
        for line in lines:
            if console.onecmd(line.decode(errors="replace").strip()):
                return


def _listen(port: int) -> socket.socket:
    try:
        return socket.create_server(("127.0.0.1", port))
    except OSError as error:
        raise LabError(f"cannot listen on port {port} ({error.strerror}): choose another --port") from None


def _show(command: list[str]) -> None:
    try:
        with subprocess.Popen(
            command, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True
        ) as process:
            for line in process.stdout or ():
                print(line, end="", flush=True)
    except FileNotFoundError:
        raise LabError(f"there is no program {command[0]!r}") from None


def _words(line: str, least: int = 0, most: int = sys.maxsize) -> list[str]:
    try:
        words = shlex.split(line)
    except ValueError as error:
        raise LabError(f"{error}: check the quotes") from None
    if not least <= len(words) <= most:
        raise LabError("wrong number of arguments: see `help`, and quote names that have spaces")
    return words


def _number(text: str) -> float:
    try:
        return float(text)
    except ValueError:
        raise LabError(f"{text!r} is not a number") from None
