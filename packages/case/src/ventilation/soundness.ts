// Refuses a network that has no solution.
import type { Diagnostics } from '@firemesh/namelist';
import type { Duct, Ventilation } from '../model/index.ts';

/** The sets of nodes that some of the ducts join. */
function componentsOf({ ducts, nodes }: Ventilation, joins: (duct: Duct) => boolean): Set<number>[] {
  const left = new Set(nodes.keys());
  const components: Set<number>[] = [];
  for (const first of left) {
    const members = new Set([first]);
    for (const node of members) {
      left.delete(node);
      for (const duct of nodes[node].ducts) if (joins(ducts[duct])) for (const end of ducts[duct].nodes) members.add(end);
    }
    components.push(members);
  }
  return components;
}

const givenFlow = ({ given, fan }: Duct): number | undefined =>
  given?.value ?? (fan?.curve.kind === 'fixed' ? fan.direction * fan.curve.flow : undefined);

function checkJoints({ ducts, nodes }: Ventilation, diagnostics: Diagnostics): void {
  ducts.forEach(({ id, origin, nodes: ends }, duct) => {
    for (const node of ends.map((end) => nodes[end])) {
      if (!node.ducts.includes(duct)) diagnostics.error(origin, `the duct '${id}' ends at the node '${node.id}', whose DUCT_ID lacks it`);
    }
  });
  nodes.forEach(({ id, origin, ducts: own }, node) => {
    for (const duct of own.map((each) => ducts[each])) {
      if (!duct.nodes.includes(node)) diagnostics.error(origin, `the node '${id}' lists the duct '${duct.id}', whose NODE_ID lacks it`);
    }
    if (new Set(own).size < own.length) diagnostics.error(origin, `the node '${id}' lists a duct twice`);
  });
}

export function checkNetwork(network: Ventilation, diagnostics: Diagnostics): void {
  const { ducts, nodes } = network;
  const errors = diagnostics.errorCount;
  checkJoints(network, diagnostics);
  const closed = (joins: (duct: Duct) => boolean): number[][] =>
    diagnostics.errorCount > errors
      ? []
      : componentsOf(network, joins)
          .map((members) => [...members])
          .filter((members) => members.every((node) => nodes[node].ducts.length > 1));
  for (const [node] of closed(() => true)) {
    diagnostics.error(nodes[node].origin, `no duct leads from the node '${nodes[node].id}' to a vent or to the ambient air`);
  }
  for (const members of closed((duct) => givenFlow(duct) === undefined)) {
    const { id, origin } = nodes[members[0]];
    const gains = members.flatMap((node) =>
      nodes[node].ducts.map((duct) => (givenFlow(ducts[duct]) ?? 0) * (ducts[duct].nodes[1] === node ? 1 : -1)),
    );
    const net = gains.reduce((total, gain) => total + gain);
    const hint = 'Leave the flow of one of its ducts to the solver.';
    if (Math.abs(net) > 0.01 * Math.max(...gains.map(Math.abs))) {
      diagnostics.error(origin, `the given flows at the node '${id}' do not balance: it gains ${Number(net.toPrecision(3))}`, hint);
    } else diagnostics.warning(origin, `every flow at the node '${id}' is given, so the last follows from the others`, hint);
  }
}
