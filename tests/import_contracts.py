"""A contract for import-linter: a part's inner modules are its own."""

from importlinter import Contract, ContractCheck, fields, output


class FrontDoors(Contract):
    package = fields.StringField()

    def check(self, graph, verbose):
        intrusions = [
            f"{importer} -> {module}"
            for module in sorted(graph.find_descendants(self.package))
            if not graph.find_children(module)
            and (part := module.rpartition(".")[0]) != self.package
            for importer in sorted(graph.find_modules_that_directly_import(module))
            if not f"{importer}.".startswith(f"{part}.")
        ]
        return ContractCheck(kept=not intrusions, metadata={"intrusions": intrusions})

    def render_broken_contract(self, check):
        for intrusion in check.metadata["intrusions"]:
            output.print_error(intrusion)
