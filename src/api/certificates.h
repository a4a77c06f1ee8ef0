// What a public certificate is inside, for the front ends that want full diagnostics.
#ifndef ZONESTEP_API_CERTIFICATES_H
#define ZONESTEP_API_CERTIFICATES_H

#include <zonestep/certificate.h>

#include "certify/file.h"

struct zonestep_certificate {
    struct pool *pool; // a root, which owns it
    struct text bytes;
    struct certificate_file file;
};

// zonestep_certificate_read(), with the reason for NULL in `fault`.
zonestep_certificate *certificate_from_file(const char *path, struct diagnostic *fault);

#endif
