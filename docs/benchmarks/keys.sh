#!/bin/sh
# Prints a CSV file of N HOTP keys for the devices T1 to TN. The secrets are for tests only.
awk -v count="$1" 'BEGIN {
  print "id,serial,secret (hex),algorithm,digits,counter"
  for (n = 1; n <= count; n++) {
    secret = sprintf("%08x", n)
    for (part = 0; part < 8; part++) secret = secret sprintf("%04x", rand() * 65536)
    printf "%d,T%d,%s,hotp,6,0\n", n, n, secret
  }
}'
