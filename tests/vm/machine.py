"""A virtual machine without a network, driven through the agent on its second serial port."""
import base64
import json
import os
import socket
import subprocess
import time
from pathlib import Path

IMAGE = Path(os.environ["PROCAMP_IMAGE"])
PATIENCE = 300
KERNEL_ARGUMENTS = [
    "root=/dev/vda rw console=ttyS0 quiet mitigations=off panic=-1 fsck.mode=skip",
    # At fixed addresses, QEMU need not translate a program anew each time that it runs.
    "norandmaps",
    # QEMU does not turn this counter back for a snapshot, so a clock that follows it would leap.
    "tsc=unstable",
]


def open_channel():
    """Our end as a file, and QEMU's as a socket."""
    ours, theirs = socket.socketpair()
    with ours:
        ours.settimeout(PATIENCE)
        return ours.makefile("rw", errors="replace"), theirs


class Machine:
    def __init__(self, folder, files):
        """The files appear in /mnt, once that is mounted from /dev/vdb."""
        self.folder = folder
        self.snapshots = {}
        overlay = ["-f", "qcow2", "-F", "raw", "-b", IMAGE / "root.img", folder / "root.qcow2"]
        subprocess.run(["qemu-img", "create", "-q", *overlay], check=True)
        subprocess.run(["/sbin/mke2fs", "-q", "-t", "ext4", "-d", files, folder / "files.img", "32M"], check=True)

        self.agent, agent = open_channel()
        self.monitor, monitor = open_channel()
        options = [
            ("-display", "none"),
            ("-nic", "none"),
            ("-m", "512"),
            ("-accel", "tcg"),
            ("-smp", "2"),
            # In QEMU 7.2, Linux 6.12 often crashes as it resumes if it has cmpxchg16b, and now and then hangs with SMM.
            ("-cpu", "qemu64,-cx16"),
            ("-machine", "smm=off"),
            ("-kernel", IMAGE / "kernel"),
            ("-initrd", IMAGE / "initrd"),
            ("-append", " ".join(KERNEL_ARGUMENTS)),
            ("-drive", f"file={folder}/root.qcow2,format=qcow2,if=virtio,cache=unsafe"),
            ("-drive", f"file={folder}/files.img,format=raw,if=virtio,readonly=on"),
            ("-serial", f"file:{folder}/console.log"),
            ("-chardev", f"socket,id=agent,fd={agent.fileno()}"),
            ("-serial", "chardev:agent"),
            ("-chardev", f"socket,id=monitor,fd={monitor.fileno()}"),
            ("-mon", "monitor,mode=control"),
        ]
        with agent, monitor:
            self.qemu = subprocess.Popen(
                ["qemu-system-x86_64", "-nodefaults", *(word for option in options for word in option)],
                pass_fds=[agent.fileno(), monitor.fileno()],
                stdin=subprocess.DEVNULL,
            )

    def close(self):
        self.qemu.kill()
        self.qemu.wait()
        self.agent.close()
        self.monitor.close()

    def _ask_qemu(self, command, **arguments):
        print(json.dumps({"execute": command, "arguments": arguments}), file=self.monitor, flush=True)
        # A greeting and events come between the replies.
        reply = next(message for message in map(json.loads, self.monitor) if message.keys() & {"return", "error"})
        assert "return" in reply and not reply["return"], reply

    def _snapshot(self, verb, name):
        self._ask_qemu("human-monitor-command", **{"command-line": f"{verb} {name}"})

    def _await_boot(self):
        # An agent that is being stopped may still answer.
        assert "ready" in map(str.strip, self.agent), self.console()
        self.attempt("systemctl is-system-running --wait || true; udevadm settle")

    def start_from(self, *steps):
        """
        Discards all that has happened, and leaves the machine as these functions do, after its first boot. They run
        only the first time; after that, a snapshot stands in for them.
        """
        if steps in self.snapshots:
            self._snapshot("loadvm", self.snapshots[steps])
            return
        if steps:
            self.start_from(*steps[:-1])
            steps[-1](self)
        else:
            self._ask_qemu("qmp_capabilities")
            self._await_boot()
        name = f"state-{len(self.snapshots)}"
        self._snapshot("savevm", name)
        self.snapshots[steps] = name

    def console(self):
        return (self.folder / "console.log").read_text(errors="replace")

    def _send(self, script):
        print(base64.b64encode(script.encode()).decode(), file=self.agent, flush=True)

    def attempt(self, script):
        self._send(script)
        return self._receive()

    def _receive(self):
        status, _, output = self.agent.readline().partition(" ")
        assert status.isdigit(), self.console()
        return int(status), base64.b64decode(output).decode(errors="replace").strip()

    def __call__(self, script):
        status, output = self.attempt(script)
        assert status == 0, f"{script}\n{output}\n{self.attempt('journalctl -b -n 40 -u procampd')[1]}"
        return output

    def until(self, condition):
        self(f"while ((SECONDS < 90)); do if {condition}; then exit 0; fi; sleep 0.2; done; exit 1")

    def reboot(self):
        self._send("systemctl reboot")
        self._await_boot()

    def cut_power(self):
        """The machine boots again, with what had reached its disk."""
        self._ask_qemu("system_reset")
        self._await_boot()

    def suspend(self):
        """To RAM, and for long enough that the real-time clock, which counts seconds, shows it."""
        self._send("echo deep >/sys/power/mem_sleep; echo mem >/sys/power/state")
        assert "SUSPEND" in (json.loads(line).get("event") for line in self.monitor)
        time.sleep(2)
        self._ask_qemu("system_wakeup")
        assert self._receive() == (0, "")
