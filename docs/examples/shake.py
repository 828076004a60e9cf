"""A perturbation for k-plex."""

import ilskit


class Shake(ilskit.Perturbation):
    """Forces a random vertex in, and keeps only the members that are its neighbours."""

    def apply(self, action: int) -> None:
        graph, members = self.context.instance, self.context.solution()
        vertex = self.context.rng.randrange(graph.n)
        neighbours = {graph.names[v] for v in graph.adjacent(vertex).tolist()}
        self.context.go_to([graph.names[vertex], *(v for v in members if v in neighbours)])


@ilskit.hookimpl
def ilskit_perturbations() -> list[type[ilskit.Perturbation]]:
    return [Shake]
