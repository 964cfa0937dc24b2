import os
import sys
from ctypes import CDLL, POINTER, byref, c_char_p, c_int, c_size_t, c_void_p

hedge = CDLL("libhedge.so.0.1")
for name, returns, takes in [
    ("input_file", c_void_p, [c_char_p]),
    ("schema_load", c_void_p, [c_void_p, c_void_p, POINTER(c_void_p)]),
    ("validate", c_void_p, [c_void_p, c_void_p, c_void_p]),
    ("result_verdict", c_int, [c_void_p]),
    # The first field of a hedge_diagnostic is its whole text.
    ("result_diagnostic", POINTER(c_char_p), [c_void_p, c_size_t]),
    *((f"{kind}_free", None, [c_void_p]) for kind in ("input", "schema", "result")),
]:
    function = getattr(hedge, f"hedge_{name}")
    function.restype, function.argtypes = returns, takes


def validate(schema_path: str, document_path: str) -> tuple[int, list[str]]:
    source = hedge.hedge_input_file(os.fsencode(schema_path))
    document = hedge.hedge_input_file(os.fsencode(document_path))
    result = c_void_p()
    if schema := hedge.hedge_schema_load(source, None, byref(result)):
        hedge.hedge_result_free(result)
        result = hedge.hedge_validate(schema, document, None)
    messages: list[str] = []
    while diagnostic := hedge.hedge_result_diagnostic(result, len(messages)):
        messages.append(diagnostic[0].decode(errors="replace"))
    verdict = hedge.hedge_result_verdict(result)
    hedge.hedge_result_free(result)
    hedge.hedge_schema_free(schema)
    hedge.hedge_input_free(document)
    hedge.hedge_input_free(source)
    return verdict, messages


status, lines = validate(sys.argv[1], sys.argv[2])
print("\n".join(lines) or "valid")
sys.exit(status)
