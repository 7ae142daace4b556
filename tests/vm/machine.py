"""A virtual machine without a network, driven through the agent on its second serial port."""
import base64
import os
import socket
import subprocess
from pathlib import Path

IMAGE = Path(os.environ["PROCAMP_IMAGE"])
PATIENCE = 600


class Machine:
    def __init__(self, folder, files):
        """The files appear in /mnt, once that is mounted from /dev/vdb."""
        self.folder = folder
        self.qemu = None
        subprocess.run(["cp", "--sparse=always", "--no-preserve=all", IMAGE / "root.img", folder], check=True)
        subprocess.run(["/sbin/mke2fs", "-q", "-t", "ext4", "-d", files, folder / "files.img", "32M"], check=True)

    def boot(self):
        ours, theirs = socket.socketpair()
        self.qemu = subprocess.Popen(
            [
                "qemu-system-x86_64",
                "-nodefaults",
                "-display",
                "none",
                "-nic",
                "none",
                "-no-reboot",
                "-m",
                "768",
                "-accel",
                "tcg",
                "-smp",
                "2",
                "-kernel",
                IMAGE / "kernel",
                "-initrd",
                IMAGE / "initrd",
                "-append",
                "root=/dev/vda rw console=ttyS0 quiet mitigations=off panic=-1 fsck.mode=skip",
                "-drive",
                f"file={self.folder}/root.img,format=raw,if=virtio",
                "-drive",
                f"file={self.folder}/files.img,format=raw,if=virtio,readonly=on",
                "-serial",
                f"file:{self.folder}/console.log",
                "-chardev",
                f"socket,id=agent,fd={theirs.fileno()}",
                "-serial",
                "chardev:agent",
            ],
            pass_fds=[theirs.fileno()],
            stdin=subprocess.DEVNULL,
        )
        theirs.close()
        ours.settimeout(PATIENCE)
        self.agent = ours.makefile("rw", errors="replace")
        ours.close()
        assert self.agent.readline().strip() == "ready", (self.folder / "console.log").read_text(errors="replace")
        self.attempt("systemctl is-system-running --wait")

    def _send(self, script):
        print(base64.b64encode(script.encode()).decode(), file=self.agent, flush=True)

    def attempt(self, script):
        self._send(script)
        status, _, output = self.agent.readline().partition(" ")
        return int(status), base64.b64decode(output).decode(errors="replace").strip()

    def __call__(self, script):
        status, output = self.attempt(script)
        assert status == 0, f"{script}\n{output}\n{self.attempt('journalctl -b -n 40 -u procampd')[1]}"
        return output

    def until(self, condition):
        self(f"for _ in $(seq 300); do if {condition}; then exit 0; fi; sleep 0.2; done; exit 1")

    def reboot(self):
        self._send("systemctl reboot")
        self.qemu.wait(PATIENCE)
        self.cut_power()
        self.boot()

    def cut_power(self):
        self.qemu.kill()
        self.qemu.wait()
        self.agent.close()
