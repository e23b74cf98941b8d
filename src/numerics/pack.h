/* Whether this compiler can put doubles side by side, as one vector instruction takes them: two of
 * them, and on x86-64 also four and eight. */
#ifndef HG_NUMERICS_PACK_H
#define HG_NUMERICS_PACK_H

/* GCC for Windows does not align the stack for the vectors of AVX. */
#if defined(__GNUC__) && (defined(__x86_64__) || defined(__aarch64__)) &&                          \
    (defined(__clang__) || !defined(_WIN32))
#define HG_HAS_PACKS 1
#else
#define HG_HAS_PACKS 0
#endif

#if HG_HAS_PACKS && defined(__x86_64__)
#define HG_HAS_WIDE_PACKS 1
#else
#define HG_HAS_WIDE_PACKS 0
#endif

#endif
