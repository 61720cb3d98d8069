# shellcheck shell=bash
# The adapters that build without a C library. rug's is built and tested from bench/.
adapters=crypto-bigint-0_7,dashu-0_6,malachite-0_14,num-bigint-0_4,num-bigint-0_5,ruint-1
