"""Finds a counterexample, explains it and steps through it: example.py MODEL QUERY [NAME=VALUE]..."""
import sys
from ctypes import CDLL, byref, c_bool, c_char_p, c_int, c_size_t, c_void_p as handle
from typing import Any

library = CDLL("libzonestep.so.0")
PROCESSES, LOCATIONS = 0, 1  # enum zonestep_part


def call(name: str, returns: Any, *arguments: Any) -> Any:
    function = getattr(library, "zonestep_" + name)
    function.restype = returns
    value = function(*(c_size_t(item) if isinstance(item, int) else item for item in arguments))
    return handle(value) if returns is handle else value.decode() if isinstance(value, bytes) else value


def checked(name: str, returns: Any, *arguments: Any) -> Any:
    """For a function whose last parameter is `error`."""
    error = c_char_p()
    return call(name, returns, *arguments, byref(error)) or sys.exit((error.value or b"out of memory").decode())


path, query, *overrides = (word.encode() for word in sys.argv[1:])
model = checked("model_read", handle, path, (c_char_p * (len(overrides) + 1))(*overrides))
result = call("verify", handle, model, query, None)
print(call("result_report", c_char_p, result) or call("verdict_name", c_char_p, call("result_verdict", c_int, result)))
run = checked("result_run", handle, result)

explanation = checked("explain", handle, run, None)
index = 0
while sentence := call("explanation_sentence", c_char_p, explanation, index, None):
    print(sentence)
    index += 1

simulator = checked("simulator_new", handle, model)
checked("simulator_replay", c_bool, simulator, run)
for step in range(call("run_length", c_size_t, run) + 1):
    checked("simulator_jump", c_bool, simulator, step)
    processes = range(call("model_count", c_size_t, model, PROCESSES))
    locations = [call("simulator_location", c_size_t, simulator, process) for process in processes]
    zone = checked("simulator_zone", handle, simulator)
    names = [call("model_name", c_char_p, model, LOCATIONS, location) for location in locations]
    print(step, *names, "with", call("zone_text", c_char_p, zone))
    call("zone_free", None, zone)

for kind, made in dict(simulator=simulator, explanation=explanation, run=run, result=result, model=model).items():
    call(kind + "_free", None, made)
