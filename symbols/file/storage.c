#include "storage.h"

#include "common/accuracy.h"

#include <math.h>
#include <quadmath.h>

enum {
    X86_BIAS = 16383,
    CONVINCING = 24 /* bits of coincidence */
};

typedef union raw_number {
    unsigned char bytes[16];
    float narrow;
    double plain;
    nb_real wide;
    uint64_t whole;
} raw_number;

/* NaN for bits that x86 never makes. */
static nb_real from_x86(raw_number raw) {
    const int exponent = (raw.bytes[9] & 0x7f) << 8 | raw.bytes[8];
    if ((raw.whole >> 63 == 0) != (exponent == 0)) {
        return NAN;
    }
    const nb_real size = exponent > 2 * X86_BIAS
                             ? INFINITY
                             : ldexpq(raw.whole, (exponent > 0 ? exponent : 1) - X86_BIAS - 63);
    return raw.bytes[9] >= 0x80 ? -size : size;
}

static nb_real from_half(uint64_t bits) {
    const int exponent = (int)(bits >> 10 & 31);
    const double fraction = (double)(bits & 1023);
    const double size = exponent > 0 ? ldexp(1024 + fraction, exponent - 25) : ldexp(fraction, -24);
    return (exponent == 31 ? INFINITY : size) * (bits >> 15 != 0 ? -1 : 1);
}

static raw_number in_order(storage s, const void *bytes) {
    raw_number raw = {{0}};
    for (size_t i = 0; i < s.size; i++) {
        raw.bytes[i] = ((const unsigned char *)bytes)[s.big_endian ? s.size - 1 - i : i];
    }
    return raw;
}

uint64_t storage_read_whole(storage s, const void *bytes) {
    const uint64_t sign = s.kind == 'i' ? (uint64_t)1 << (8 * s.size - 1) : 0;
    return (in_order(s, bytes).whole ^ sign) - sign;
}

nb_real storage_read(storage s, const void *bytes) {
    if (s.kind == 'i' || s.kind == 'u') {
        const uint64_t whole = storage_read_whole(s, bytes);
        return s.kind == 'i' ? (nb_real)(int64_t)whole : (nb_real)whole;
    }
    const raw_number raw = in_order(s, bytes);
    if (s.size == 2) {
        return from_half(raw.whole);
    }
    if (s.size == 16) {
        return s.kind == 'x' ? from_x86(raw) : raw.wide;
    }
    return s.size == 8 ? raw.plain : raw.narrow;
}

typedef struct reading {
    nb_real largest; /* NaN if any number is */
    /* Bits, up to CONVINCING: how seldom random digits would pass for these numbers of x86. Each
     * new one has its leading bit set, and one of the few exponents that are so near to 0. */
    double coincidence;
} reading;

static reading read_as(storage s, char kind, const char *bytes, size_t count) {
    reading r = {0, 0};
    nb_real seen[CONVINCING + 1] = {0};
    int distinct = 1;
    s.kind = kind;
    for (size_t i = 0; i < count && !isnanq(r.largest); i++) {
        const nb_real size = fabsq(storage_read(s, bytes + i * s.size));
        bool is_new = r.coincidence < CONVINCING;
        for (int k = 0; is_new && k < distinct; k++) {
            is_new = seen[k] != size;
        }
        if (is_new) {
            seen[distinct++] = size;
            r.coincidence += fmax(1, 15 - log2(1 + fabs((double)ilogbq(size))));
        }
        r.largest = size <= r.largest ? r.largest : size;
    }
    return r;
}

static bool fits_a_double(reading r) {
    return isnormal((double)r.largest);
}

/* The padding of x86 is whatever lay in memory, so it may well look like a binary128. */
nb_status storage_tell_long_doubles(storage *s, const char *bytes, size_t count, nb_error *error) {
    const reading x86 = read_as(*s, 'x', bytes, count);
    const reading quad = read_as(*s, 'f', bytes, count);
    const bool is_padding = !(quad.largest >= LEAST_NORMAL_QUAD);
    if (isnanq(x86.largest) || (x86.largest == 0 && !is_padding)) {
        s->kind = 'f';
    } else if (is_padding || x86.coincidence >= CONVINCING) {
        s->kind = 'x';
    } else if (fits_a_double(x86) != fits_a_double(quad)) {
        s->kind = fits_a_double(x86) ? 'x' : 'f';
    } else {
        return NB_FAIL(
            error, NB_BAD_INPUT,
            "its long doubles may be those of x86 or of ARM; save it as float64 or as text");
    }
    return NB_OK;
}
