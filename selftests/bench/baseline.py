# SPDX-License-Identifier: GPL-2.0
"""A display script as people write it, with pyserial.

The first line of input names the ports. Each further line is a gap in
milliseconds and the payloads to exchange on every port, and is answered with
the milliseconds that this took.
"""
import sys
import time
from concurrent.futures import ThreadPoolExecutor

import serial


def exchange(port, gap_ms, payloads):
    for index, payload in enumerate(payloads):
        if index and gap_ms:
            time.sleep(gap_ms / 1000)
        port.write(b"\x02" + payload.encode() + b"\x03")
        reply = port.read_until(b"\x03")
        if not reply.endswith(b"\x03") or b"ER4" in reply:
            raise OSError(f"{payload}: got {reply!r}")


ports = [serial.Serial(path, 9600, timeout=30) for path in input().split()]
with ThreadPoolExecutor(len(ports)) as pool:
    for line in sys.stdin:
        gap, *words = line.split()
        each = pool.map if len(ports) > 1 else map
        start = time.perf_counter()
        list(each(lambda port: exchange(port, int(gap), words), ports))
        print((time.perf_counter() - start) * 1000, flush=True)
