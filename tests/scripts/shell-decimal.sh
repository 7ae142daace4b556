#!/bin/sh
i2cset -y 1 0x2a 0 16
i2cset -y 1 0x2a 23 2
