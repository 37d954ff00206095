"""Serves one Python method to qats-lab. wire.ts describes the values, and interpreted.ts the requests.

It needs Python 3.9 and nothing else. Requests come on descriptor 3, and answers leave on 4.
"""

import inspect
import numbers
import os
import platform
import random
import reprlib
import struct
import sys
import traceback
import types
from array import array
from collections.abc import Mapping
from copy import deepcopy
from time import perf_counter

try:
    import numpy
    import numpy.random
except ImportError:
    numpy = None

NOTHING, BOOLEAN, NUMBER, TEXT, DOUBLES, BYTES, LIST, MAPPING = range(8)
HEAD = struct.Struct("dd")
PATH = os.environ.get("QATS_LAB_METHOD", "")
FOLDER = os.path.dirname(PATH)


def read(source):
    head = source.read(HEAD.size)
    if len(head) < HEAD.size:
        os._exit(0)
    kind, size = HEAD.unpack(head)
    if kind == BOOLEAN:
        return size != 0
    if kind == NUMBER:
        return int(size) if size.is_integer() and abs(size) <= 2**53 else size
    if kind == TEXT:
        return source.read(int(size)).decode()
    if kind == DOUBLES:
        values = numpy.empty(int(size)) if numpy else array("d", [0]) * int(size)
        source.readinto(values)
        return values if numpy else values.tolist()
    if kind == LIST:
        return [read(source) for _ in range(int(size))]
    if kind == MAPPING:
        return dict((read(source), read(source)) for _ in range(int(size)))
    return None


def parts_of(value):
    if numpy and isinstance(value, numpy.generic):
        value = value.item()
    if isinstance(value, numbers.Real):
        return [HEAD.pack(BOOLEAN if isinstance(value, bool) else NUMBER, value)]
    if isinstance(value, str):
        text = value.encode(errors="replace")
        return [HEAD.pack(TEXT, len(text)), text]
    if isinstance(value, bytes):
        return [HEAD.pack(BYTES, len(value)), value]
    if isinstance(value, array) and value.typecode == "d":
        return [HEAD.pack(DOUBLES, len(value)), value.tobytes()]
    if isinstance(value, (list, tuple)):
        return [HEAD.pack(LIST, len(value))] + [part for item in value for part in parts_of(item)]
    if isinstance(value, Mapping):
        items = [item for key in value for item in (str(key), value[key])]
        return [HEAD.pack(MAPPING, len(value))] + [part for item in items for part in parts_of(item)]
    return [HEAD.pack(NOTHING, 0)]


class Refusal(Exception):
    """A fault that is found here, and so has no line in the method."""


def as_numbers(values, what):
    """A path or change points in a form that travels quickly: as bytes where they fit."""
    try:
        # A comparison with an array's entry gives NumPy's own truth value, which bytes() does not take.
        is_truths = numpy and isinstance(values, list) and values and isinstance(values[0], numpy.bool_)
        if is_truths or numpy and hasattr(values, "__array__"):
            values = numpy.asarray(values)
            if values.ndim != 1:
                raise Refusal(f"{what} must have one dimension, not the shape {values.shape}.")
            if values.dtype.kind in "biu" and values.size and 0 <= values.min() and values.max() < 256:
                return values.astype("uint8").tobytes()
            if values.dtype.kind in "biuf":
                return array("d", values.astype("float64").tobytes())
        if isinstance(values, (bytes, bytearray)):
            return bytes(values)
        # A generator would do its work after the clock has stopped, and a set has no order.
        if not hasattr(values, "__getitem__"):
            raise TypeError
        try:
            return bytes(values if isinstance(values, list) else list(values))
        except (TypeError, ValueError):
            return array("d", list(values))
    except TypeError:
        raise Refusal(f"{what} must be a list or an array of numbers, not {reprlib.repr(values)}.") from None


def as_result(returned):
    if not isinstance(returned, Mapping):
        return {"path": as_numbers(returned, "What decode returns")}
    result = {key: as_numbers(returned[key], key) for key in ("path", "change_points") if key in returned}
    return {**result, "seconds": returned["seconds"]} if "seconds" in returned else result


def as_table(values, columns):
    if numpy:
        return values.reshape(-1, columns)
    return [values[start : start + columns] for start in range(0, len(values), columns)]


def as_parameter(value):
    """A list of numbers, or of such lists, as an array."""
    try:
        is_numeric = numpy and isinstance(value, list) and numpy.array(value).dtype.kind in "if"
    except ValueError:
        is_numeric = False
    return numpy.array(value, dtype=float) if is_numeric else value


def is_local(path):
    """Whether a file is the user's own. Python itself, or a virtual environment, may lie in the method's folder too."""
    if not isinstance(path, str) or not path.startswith(os.path.join(FOLDER, "")) or path == __file__:
        return False
    return not path.startswith(os.path.dirname(os.__file__)) and "-packages" not in path[len(FOLDER) :]


def describe(error):
    """The error, with the last line of the user's own files that led to it."""
    if isinstance(error, Refusal):
        return str(error)
    places = [(frame.filename, frame.lineno) for frame in traceback.extract_tb(error.__traceback__)]
    message = str(error)
    if isinstance(error, SyntaxError):
        places.append((error.filename, error.lineno))
        message = error.msg
    if isinstance(error, ModuleNotFoundError):
        message += f". This is {sys.executable}; QATS_LAB_PYTHON can name another"
    own = [f"{os.path.relpath(path, FOLDER)}:{line}: " for path, line in places if is_local(path)]
    return "".join(own[-1:]) + type(error).__name__ + (f": {message}" if message else "")


def seed(number):
    random.seed(number)
    if numpy:
        numpy.random.seed(number)


class Host:
    def __init__(self):
        self.source, self.sink = open(3, "rb"), open(4, "wb")
        self.process = os.getpid()
        self.loaded_before = set(sys.modules)
        self.functions, self.defaults, self.arguments = {}, {}, ()
        self.uncounted = 0

    def send(self, answer):
        for stream in sys.__stdout__, sys.__stderr__:
            if not stream.closed:
                stream.flush()
        parts = parts_of(answer)
        self.sink.writelines([struct.pack("d", sum(map(len, parts))), *parts])
        self.sink.flush()

    def load(self, _request):
        for name in set(sys.modules) - self.loaded_before:
            if is_local(getattr(sys.modules[name], "__dict__", {}).get("__file__")):
                del sys.modules[name]
        os.chdir(FOLDER)
        seed(0)
        module = sys.modules["qats_lab_method"] = types.ModuleType("qats_lab_method")
        module.__file__ = PATH
        names = vars(module)
        with open(PATH, "rb") as file:
            exec(compile(file.read(), PATH, "exec"), names)
        self.functions = {}
        for name in "prepare", "decode", "count_work":
            if callable(names.get(name)):
                try:
                    inspect.signature(names[name]).bind(None, None)
                    self.functions[name] = names[name], 2
                except (TypeError, ValueError):
                    self.functions[name] = names[name], 1
        if "decode" not in self.functions:
            raise Refusal("It needs a function: def decode(problem, options).")
        defaults = names.get("defaults")
        self.defaults = defaults if isinstance(defaults, Mapping) else {}
        return {
            "version": platform.python_version(),
            "defaults": defaults if isinstance(defaults, Mapping) else None,
            "match_states": names.get("match_states") is True,
        }

    def timed(self, name, *arguments):
        function, count = self.functions[name]
        arguments = arguments[:count]
        self.uncounted = 0
        start = perf_counter()
        value = function(*arguments)
        return value, perf_counter() - start - self.uncounted

    def log_densities(self, states):
        """qats-lab computes the table. That time counts, as it does for any method; the transfer does not."""
        if os.getpid() != self.process:
            raise RuntimeError("log_densities() must be called before the work is handed to other processes.")
        start = perf_counter()
        self.send({"wants": "log_densities"})
        answer = read(self.source)
        if "error" in answer:
            raise Refusal(answer["error"])
        table = as_table(answer.pop("table"), states)
        self.uncounted += perf_counter() - start - answer["seconds"]
        return table

    def run(self, request):
        states, options = request["m"], deepcopy(dict(self.defaults))
        for key, value in request["options"].items():
            options[key] = float(value) if isinstance(options.get(key), float) else value
        regimes = [
            types.SimpleNamespace(start=start, matrix=as_table(matrix, states), log_matrix=as_table(logs, states))
            for start, matrix, logs in request["regimes"]
        ]
        fields = {key: as_parameter(value) for key, value in request["parameters"].items()}
        fields.update({key: request[key] for key in ("y", "m", "initial", "true_segments")})
        fields.update(transition=regimes[0].matrix, regimes=regimes, log_densities=lambda: self.log_densities(states))
        given, prepare_seconds = types.SimpleNamespace(**fields), 0
        seed(request["seed"])
        if "prepare" in self.functions:
            given, prepare_seconds = self.timed("prepare", given, options)
        self.arguments = given, options
        returned, seconds = self.timed("decode", given, options)
        return {"result": as_result(returned), "seconds": seconds, "prepare_seconds": prepare_seconds}

    def count_work(self, _request):
        return {"counts": self.timed("count_work", *self.arguments)[0] if "count_work" in self.functions else {}}

    def answer_one(self):
        request = read(self.source)
        if request["do"] != "count_work":
            self.arguments = ()
        try:
            self.send(getattr(self, request["do"])(request))
        except BaseException as error:
            if os.getpid() != self.process:
                os._exit(1)
            self.send({"error": describe(error)})


if __name__ == "__main__":
    sys.dont_write_bytecode = True
    sys.path.insert(0, FOLDER)
    sys.argv = [PATH]
    sys.stdout.reconfigure(line_buffering=True)
    host = Host()
    while True:
        host.answer_one()
