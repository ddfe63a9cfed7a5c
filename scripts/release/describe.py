"""Usage: describe.py FILE

Prints what LIEF reads in a binary, as JSON. `Facts` in checks.js explains the fields.
"""

import json
import sys

import lief


def describe_elf(binary):
    # Not `imported_symbols`, which lacks those that no library had when the binary was linked.
    needed = [
        symbol
        for symbol in binary.dynamic_symbols
        if symbol.shndx == 0 and symbol.binding == lief.ELF.Symbol.BINDING.GLOBAL
    ]
    versions = [
        version.name
        for library in binary.symbols_version_requirement
        for version in library.get_auxiliary_symbols()
    ]
    return {
        "exports": [symbol.name for symbol in binary.dynamic_symbols if symbol.exported],
        "libraries": list(binary.libraries),
        "systemVersions": [name[len("GLIBC_") :] for name in versions if name.startswith("GLIBC_")],
        "unbound": [
            symbol.name
            for symbol in needed
            if not (symbol.has_version and symbol.symbol_version.has_auxiliary_version)
        ],
    }


def describe_pe(binary):
    return {
        "exports": [function.name for function in binary.exported_functions],
        "libraries": [library.name for library in [*binary.imports, *binary.delay_imports]],
        "systemVersions": [],
        "unbound": [],
    }


def describe_macho(binary):
    def plain(symbol):
        return symbol.name.removeprefix("_")

    own_name = binary.get(lief.MachO.LoadCommand.TYPE.ID_DYLIB)
    build = binary.build_version
    imports = [binding for binding in binary.bindings if binding.has_symbol]
    return {
        "exports": [plain(symbol) for symbol in binary.exported_symbols],
        "libraries": [
            library.name
            for library in binary.libraries
            if library.command != lief.MachO.LoadCommand.TYPE.ID_DYLIB
        ],
        "systemVersions": [".".join(map(str, build.minos[:2]))] if build else [],
        "unbound": sorted({plain(each.symbol) for each in imports if not each.has_library}),
        "installName": own_name.name if own_name else None,
        "unwinds": binary.has_section("__unwind_info")
        and any(plain(each.symbol) == "_Unwind_RaiseException" for each in imports),
        "stringsAt": binary.symbol_command.strings_offset,
        "signatureAt": binary.code_signature.data_offset if binary.has_code_signature else None,
    }


DESCRIBERS = {"ELF": describe_elf, "PE": describe_pe, "MACHO": describe_macho}


def main(file):
    binary = lief.parse(file)
    if binary is None or binary.format.name not in DESCRIBERS:
        sys.exit(f"{file} is no binary of Linux, macOS or Windows.")
    header = binary.abstract.header
    kind = f"{binary.format.name} {header.architecture.name} {header.object_type.name}"
    print(json.dumps({"kind": kind, **DESCRIBERS[binary.format.name](binary)}))


main(sys.argv[1])
