// Certificates: the evidence for a verdict that no single run shows, which a small checker confirms without a search.
#ifndef ZONESTEP_CERTIFICATE_H
#define ZONESTEP_CERTIFICATE_H

#include <zonestep/result.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct zonestep_certificate zonestep_certificate;

// Searches for the certificate that a query has a verdict, ZONESTEP_SATISFIED or ZONESTEP_VIOLATED, and checks it. If
// the result is ZONESTEP_SATISFIED, `*made` is that certificate; else it is NULL, and the result's message says why.
// ZONESTEP_UNSUPPORTED means that a verdict of this kind has none. Returns NULL only when memory is out.
zonestep_result *zonestep_certificate_make(const zonestep_model *model, const char *query,
                                           enum zonestep_verdict verdict, zonestep_options *options,
                                           zonestep_certificate **made);

// The result is ZONESTEP_SATISFIED if the certificate proves its verdict of this model, and ZONESTEP_VIOLATED if it
// does not. Its findings say more.
zonestep_result *zonestep_certificate_check(const zonestep_certificate *certificate, const zonestep_model *model,
                                            zonestep_options *options);

// Reading refuses a file that has been cut or altered.
zonestep_certificate *zonestep_certificate_read(const char *path, char **error);
bool zonestep_certificate_save(const zonestep_certificate *certificate, const char *path, char **error);
void zonestep_certificate_free(zonestep_certificate *certificate); // accepts NULL

// What it is about. The overrides are in the form that zonestep_model_read() takes.
const char *zonestep_certificate_query(const zonestep_certificate *certificate);
enum zonestep_verdict zonestep_certificate_verdict(const zonestep_certificate *certificate);
const char *const *zonestep_certificate_overrides(const zonestep_certificate *certificate);

#ifdef __cplusplus
}
#endif

#endif
