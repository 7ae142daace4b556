"""A private bus, the real daemon on it, simulated chips and fake adapters."""
import ctypes
import os
import re
import signal
import socket
import subprocess
import time
from pathlib import Path

from gi.repository import Gio, GLib

SOURCE = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("PROCAMP_BUILD", SOURCE / "build/test"))
STATE_VERSION = int(re.findall(r"define STATE_VERSION (\d+)", (SOURCE / "daemon/state/state-format.h").read_text())[0])
NAME = "io.procamp1"
ROOT = "/io/procamp1"
PROPERTIES = "org.freedesktop.DBus.Properties"
PATIENCE = 60
LIMITED = {"timeout": PATIENCE, "capture_output": True, "text": True, "errors": "replace"}

# It raises no limit, so it has those of the system bus, which are dbus-daemon's defaults.
BUS_CONFIG = """<busconfig>
  <listen>unix:abstract={address}</listen>
  <policy context="default">
    <allow own="*"/><allow send_destination="*"/><allow receive_sender="*"/>
    {policy}
  </policy>
  {includes}
</busconfig>"""


def program(path):
    """The binary itself, since libtool's wrapper script would get between us and it."""
    wrapper = BUILD / path
    binary = wrapper.parent / ".libs" / wrapper.name
    return str(binary if binary.exists() else wrapper)


def wait_for(condition, what="the condition"):
    """Handles D-Bus messages until the condition holds. A chip sends no events, so it is also polled."""
    deadline = time.monotonic() + PATIENCE
    tick = GLib.timeout_add(5, lambda: True)
    try:
        while not (result := condition()):
            assert time.monotonic() < deadline, f"gave up waiting for {what}"
            GLib.MainContext.default().iteration(True)
    finally:
        GLib.source_remove(tick)
    return result


class CallError(Exception):
    def __init__(self, error):
        self.name = Gio.DBusError.get_remote_error(error)
        super().__init__(error.message)


class Coprocess:
    def __init__(self, command, env):
        self.process = subprocess.Popen(command, env=env, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True)

    def ask(self, *words):
        print(*words, file=self.process.stdin, flush=True)
        answer = self.process.stdout.readline()
        assert answer, f"no answer to {words}"
        return answer.strip()

    def close(self):
        self.process.communicate(timeout=PATIENCE)


class Chip(Coprocess):
    """chip[0xA0] is a register, and chip["luma"] a knob of procamp-sim."""

    def __init__(self, path, kind, env):
        super().__init__([program("daemon/sim/procamp-sim"), path, kind], env)
        self.path, self.kind = path, kind
        self.writes()

    def __getitem__(self, key):
        return int(self.ask(key), 0)

    def __setitem__(self, key, value):
        self.ask(key, value)

    def writes(self):
        return self.ask("writes").replace("0x", "")

    def power_cycle(self):
        self.ask("power-cycle")

    def unplug(self, errno=121):
        self["fail-reads"] = self["fail-writes"] = errno

    def plug_in(self):
        self.unplug(0)


class Adapters(Coprocess):
    def __init__(self, env):
        # TSan cannot see GLib's locks, and this helper is not under test.
        super().__init__([program("tests/support/fake-i2c")], {**env, "TSAN_OPTIONS": "report_bugs=0"})
        self.root = Path(self.process.stdout.readline().strip())
        self.env = {"LD_PRELOAD": "libumockdev-preload.so.0", "UMOCKDEV_DIR": str(self.root)}

    def add(self, number, kind="i2c", name="Test adapter", chips=None):
        for address, chip in (chips or {}).items():
            self.ask("chip", number, address, chip.kind, chip.path)
        self.ask("add", number, kind, name)

    def count(self, number, what):
        return int(self.ask("count", number, what))


class Object:
    """An object of the daemon. Members are written "Picture.Hue"."""

    def __init__(self, world, path, connection=None):
        self.world, self.path, self.connection = world, path, connection

    def for_new_client(self):
        """The same object, called over a connection of its own."""
        self.world.clients.append(self.world.connect())
        return Object(self.world, self.path, self.world.clients[-1])

    def begin(self, member, signature="", *arguments):
        """Returns a list that will receive the result or the error."""
        interface, method = member.rsplit(".", 1)
        outcome = []

        def finish(connection, result):
            try:
                outcome.append(connection.call_finish(result).unpack())
            except GLib.Error as error:
                outcome.append(CallError(error))

        (self.connection or self.world.connection).call(
            NAME,
            self.path,
            interface if "." in interface else f"{NAME}.{interface}",
            method,
            GLib.Variant(f"({signature})", arguments),
            None,
            0,
            -1,
            None,
            finish,
        )
        return outcome

    def call(self, member, signature="", *arguments):
        result = wait_for(self.begin(member, signature, *arguments).copy, member)[0]
        if isinstance(result, CallError):
            raise result
        return result[0] if result else None

    def __getitem__(self, member):
        return self.call(f"{PROPERTIES}.Get", "ss", *f"{NAME}.{member}".rsplit(".", 1))

    def begin_set(self, member, value, signature="d"):
        return self.begin(
            f"{PROPERTIES}.Set", "ssv", *f"{NAME}.{member}".rsplit(".", 1), GLib.Variant(signature, value)
        )

    def try_set(self, member, signature, *values):
        return self.world.busctl(
            "set-property", "--", NAME, self.path, *f"{NAME}.{member}".rsplit(".", 1), signature, *map(str, values)
        )

    def set(self, member, signature, *values):
        result = self.try_set(member, signature, *values)
        assert result.returncode == 0, result.stderr

    def changes(self, member):
        """The values that PropertiesChanged has announced so far."""
        self.call("org.freedesktop.DBus.Peer.Ping")
        interface, name = f"{NAME}.{member}".rsplit(".", 1)
        return [
            body[1][name]
            for path, signal_name, body in self.world.signals
            if (path, signal_name, body[0]) == (self.path, "PropertiesChanged", interface) and name in body[1]
        ]

    def await_value(self, member, value):
        wait_for(lambda: self[member] == value, f"{member} to be {value}")

    def await_problem(self, part):
        wait_for(lambda: part in self["Device.Problem"], f"a problem with {part!r}")
        assert not self["Device.Online"]
        return self["Device.Problem"]

    def await_fields(self, count):
        goal = self["Device.Statistics"]["fields"] + count
        wait_for(lambda: self["Device.Statistics"]["fields"] >= goal, f"{count} fields")


class World:
    def __init__(self, folder, policy="", includes=()):
        """`policy` adds rules to the default policy, and `includes` are whole files of bus configuration."""
        self.folder = folder
        self.config = folder / "procampd.conf"
        self.state = folder / "state" / "state.cfg"
        self.log_path = folder / "log"
        self.daemon = None
        self.helpers, self.signals, self.clients = [], [], []
        self.preload = {}

        address = f"procamp-test-{os.getpid()}-{time.monotonic_ns()}"
        for i, text in enumerate(includes):
            (folder / f"bus-{i}.conf").write_text(text)
        included = "".join(f"<include>bus-{i}.conf</include>" for i in range(len(includes)))
        (folder / "bus.conf").write_text(BUS_CONFIG.format(address=address, policy=policy, includes=included))
        self.bus = subprocess.Popen(
            ["dbus-daemon", "--nofork", "--print-address", f"--config-file={folder}/bus.conf"],
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            text=True,
        )
        self.address = self.bus.stdout.readline().strip()
        self.notify = socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM)
        self.notify.bind(f"\0{address}-notify")
        self.notify.setblocking(False)
        self.notify_address = f"@{address}-notify"
        self.notifications = b""
        # As systemd does, keep reading: the daemon blocks once about ten notifications are unread.
        self.notify_watch = GLib.io_add_watch(self.notify, GLib.PRIORITY_DEFAULT, GLib.IO_IN, self._read_notifications)

        # The system bus's address leads nowhere, so that no mistake can reach the machine's own.
        self.env = {
            **os.environ,
            "DBUS_SESSION_BUS_ADDRESS": self.address,
            "LD_LIBRARY_PATH": str(BUILD / "lib/.libs"),
            "DBUS_SYSTEM_BUS_ADDRESS": f"unix:path={folder}/no-system-bus",
        }
        self.env.pop("RUNTIME_DIRECTORY", None)
        self.connection = self.connect()
        self.subscription = self.connection.signal_subscribe(NAME, None, None, None, None, 0, self._record)
        self.manager = Object(self, ROOT)

    def _record(self, connection, sender, path, interface, name, body):
        self.signals.append((path, name, body.unpack()))

    def connect(self):
        flags = Gio.DBusConnectionFlags.AUTHENTICATION_CLIENT | Gio.DBusConnectionFlags.MESSAGE_BUS_CONNECTION
        return Gio.DBusConnection.new_for_address_sync(self.address, flags, None, None)

    def run(self, *command, env=None, **options):
        return subprocess.run(command, env={**self.env, **(env or {})}, **{**LIMITED, **options})

    def busctl(self, *arguments):
        return self.run("busctl", "--user", *arguments)

    def procampd(self, *arguments, **options):
        return self.run(program("daemon/procampd"), *arguments, **options)

    def device(self, name):
        return Object(self, f"{ROOT}/devices/{name}")

    def chip(self, kind="adv7393", name="tv"):
        self.helpers.append(Chip(self.folder / f"{name}.{kind}", kind, self.env))
        self.helpers[-1].name = name
        return self.helpers[-1]

    def adapters(self):
        self.helpers.append(Adapters(self.env))
        self.preload = self.helpers[-1].env
        return self.helpers[-1]

    def configure(self, *devices):
        self.config.write_text("devices = (\n" + ",\n".join(devices) + "\n);\n")

    def start(self, *devices, arguments=None, env=None, **options):
        """Returns once the daemon says that it is ready."""
        if devices:
            self.configure(*devices)
        arguments = arguments or ["--config", self.config, "--state-dir", self.state.parent]
        self.notified()
        with self.log_path.open("a") as log:
            self.daemon = subprocess.Popen(
                [program("daemon/procampd"), "--user", *arguments],
                stderr=log,
                env={**self.env, **self.preload, "NOTIFY_SOCKET": self.notify_address, **(env or {})},
                **options,
            )
        wait_for(lambda: b"READY=1" in self.notified() or self.daemon.poll() is not None, "readiness")
        assert self.daemon.poll() is None, self.log()

    @staticmethod
    def give_up_override():
        """For preexec_fn: makes file permissions bind the daemon even when the tests run as root."""
        pr_capbset_drop, cap_dac_override = 24, 1
        ctypes.CDLL(None).prctl(pr_capbset_drop, cap_dac_override, 0, 0, 0)

    def _read_notifications(self, *_):
        try:
            while True:
                self.notifications += self.notify.recv(4096)
        except BlockingIOError:
            return GLib.SOURCE_CONTINUE

    def notified(self):
        """What the service manager has been told since the last call."""
        self._read_notifications()
        messages, self.notifications = self.notifications, b""
        return messages

    def stop(self, how=signal.SIGTERM, status=0):
        daemon, self.daemon = self.daemon, None
        daemon.send_signal(how)
        try:
            wait_for(lambda: daemon.poll() is not None, "the daemon to exit")
        finally:
            daemon.kill()
        assert daemon.returncode == (-how if how == signal.SIGKILL else status), self.log()
        wait_for(lambda: not self._ask_bus("NameHasOwner", GLib.Variant("(s)", (NAME,))))

    def pause(self):
        self.daemon.send_signal(signal.SIGSTOP)

    def resume(self):
        """Once the bus has all our calls, so that they arrive as fast as the daemon can read them."""
        for connection in (self.connection, *self.clients):
            self._ask_bus("GetId", None, connection)
        self.daemon.send_signal(signal.SIGCONT)

    def _ask_bus(self, method, arguments, connection=None):
        return (connection or self.connection).call_sync(
            "org.freedesktop.DBus", "/", "org.freedesktop.DBus", method, arguments, None, 0, -1, None
        )[0]

    def restart(self, *devices):
        self.stop()
        self.start(*devices)

    def log(self):
        return self.log_path.read_text() if self.log_path.exists() else ""

    def saved(self, key):
        found = re.search(rf"\b{key} = ([^;]+);", self.state.read_text()) if self.state.exists() else None
        return found and float(found[1])

    def close(self):
        try:
            if self.daemon:
                self.stop()
        finally:
            for helper in self.helpers:
                helper.close()
            for connection in (self.connection, *self.clients):
                if not connection.is_closed():
                    connection.close_sync(None)
            GLib.source_remove(self.notify_watch)
            self.notify.close()
            self.bus.terminate()
            self.bus.communicate()
        assert not re.search("Sanitizer|runtime error", self.log()), self.log()


def simulated(chip, keys="", bus="simulated"):
    return f'{{ name = "{chip.name}"; chip = "{chip.kind}"; bus = "{bus}"; simulation_file = "{chip.path}"; {keys} }}'


def wired(chip, bus=1, address=0x2A, keys=""):
    return f'{{ name = "{chip.name}"; chip = "{chip.kind}"; bus = "{bus}"; address = {address:#x}; {keys} }}'
