#!/bin/sh
# Fuzzes the QDIMACS reader, the trace readers and the checker, on a build with AddressSanitizer,
# UndefinedBehaviorSanitizer and bounds checks. Needs clang with its runtimes
# (Debian: clang, libclang-rt-dev), and `pip install atheris`.
#
#     tests/fuzz/run.sh FOLDER [SECONDS]
#
# FOLDER gets the build, the corpus, and any input that fails.
set -eu
folder=${1:?usage: run.sh FOLDER [SECONDS]}
mkdir -p "$folder"
(cd "$(dirname "$0")/../.." && git ls-files setup.py pyproject.toml README.md LICENSE formats checker tests proofs |
    tar -cf - -T -) | tar -xf - -C "$folder"
cd "$folder"
mkdir -p solver

flags="-fsanitize=address,undefined,fuzzer-no-link -fno-sanitize=vptr,function"
flags="$flags -fno-sanitize-recover=all -fno-wrapv -gline-tables-only -w"
QSOLVE_CHECKED=1 CC=clang CXX=clang++ LDSHARED="clang -shared" LDCXXSHARED="clang++ -shared" \
    CFLAGS=$flags CXXFLAGS=$flags python setup.py -q build_ext --inplace

runtime=$(python -c "import atheris; print(atheris.path())")/asan_with_fuzzer.so
PYTHONPATH=formats:checker PYTHONMALLOC=malloc ASAN_OPTIONS=detect_leaks=0 \
    LD_PRELOAD="$runtime $(clang++ -print-file-name=libstdc++.so)" \
    exec python -m tests.fuzz.fuzz_checker corpus -max_total_time="${2:-1200}" -max_len=2000 \
    -timeout=10 -print_final_stats=1
