/* The limit: applies a recorded trial's k(n - 1) transfers, with nothing left to decide.
 *
 *   ./limit DELIVERIES N K TRIALS
 *
 * DELIVERIES holds a "node token" pair a line, both counted from 0, in the trial's order. */
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

int main(int argc, char **argv) {
    if (argc != 5) { fprintf(stderr, "usage: limit DELIVERIES N K TRIALS\n"); return 2; }
    size_t n = atol(argv[2]), k = atol(argv[3]), trials = atol(argv[4]);
    size_t count = k * (n - 1), words = (k + 63) / 64 | 1;
    FILE *file = fopen(argv[1], "r");
    if (!file) { perror(argv[1]); return 2; }

    /* Each delivery is stored as the bit that it sets. */
    uint32_t *bits = malloc(count * sizeof *bits);
    for (size_t i = 0, node, token; i < count; i++) {
        if (fscanf(file, "%zu %zu", &node, &token) != 2) { fprintf(stderr, "too few deliveries\n"); return 2; }
        bits[i] = node * words * 64 + token;
    }

    uint64_t *sets = malloc(n * words * sizeof *sets);
    for (size_t trial = 0; trial < trials; trial++) {
        memset(sets, 0, n * words * sizeof *sets);
        for (size_t i = 0; i < count; i++) sets[bits[i] / 64] |= 1ULL << bits[i] % 64;
        /* Keeps the compiler from running one trial for all. */
        __asm__ volatile("" : : "r"(sets) : "memory");
    }

    size_t held = 0;
    for (size_t i = 0; i < n * words; i++) held += __builtin_popcountll(sets[i]);
    return held == count ? 0 : 1;
}
