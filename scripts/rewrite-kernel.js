// Rewrites the operators in a `*.kernel.ts` file into calls that compute on numbers and record a graph on symbols.
// One function serves the bundler and vitest.
import ts from 'typescript';

const { SyntaxKind: Kind, factory } = ts;
const NAMESPACE = '__operators';

const BINARY = new Map([
  [Kind.PlusToken, 'add'],
  [Kind.MinusToken, 'subtract'],
  [Kind.AsteriskToken, 'multiply'],
  [Kind.SlashToken, 'divide'],
  [Kind.AsteriskAsteriskToken, 'power'],
  [Kind.PercentToken, 'remainder'],
  [Kind.AmpersandToken, 'bitwiseAnd'],
  [Kind.GreaterThanGreaterThanToken, 'shiftRight'],
  [Kind.LessThanToken, 'less'],
  [Kind.LessThanEqualsToken, 'lessOrEqual'],
  [Kind.GreaterThanToken, 'greater'],
  [Kind.GreaterThanEqualsToken, 'greaterOrEqual'],
  [Kind.EqualsEqualsEqualsToken, 'equal'],
  [Kind.ExclamationEqualsEqualsToken, 'unequal'],
]);
const COMPOUND = new Map([
  [Kind.PlusEqualsToken, 'add'],
  [Kind.MinusEqualsToken, 'subtract'],
  [Kind.AsteriskEqualsToken, 'multiply'],
  [Kind.SlashEqualsToken, 'divide'],
]);
const LAZY = new Map([
  [Kind.AmpersandAmpersandToken, 'and'],
  [Kind.BarBarToken, 'or'],
]);
const UNARY = new Map([
  [Kind.MinusToken, 'negate'],
  [Kind.ExclamationToken, 'not'],
]);
const MATH = new Set(['abs', 'sqrt', 'floor', 'min', 'max', 'exp', 'log', 'pow', 'cbrt', 'hypot']);

const operator = (name) => factory.createPropertyAccessExpression(factory.createIdentifier(NAMESPACE), name);
const call = (name, ...operands) => factory.createCallExpression(operator(name), undefined, operands);
const lazily = (body) => factory.createArrowFunction(undefined, undefined, [], undefined, undefined, body);

function rewriteBinary(node) {
  const {
    left,
    right,
    operatorToken: { kind },
  } = node;
  if (BINARY.has(kind)) return call(BINARY.get(kind), left, right);
  if (COMPOUND.has(kind)) return factory.createAssignment(left, call(COMPOUND.get(kind), left, right));
  return LAZY.has(kind) ? call(LAZY.get(kind), left, lazily(right)) : node;
}

function rewrite(node) {
  if (ts.isBinaryExpression(node)) return rewriteBinary(node);
  if (ts.isPrefixUnaryExpression(node) && UNARY.has(node.operator) && !ts.isNumericLiteral(node.operand)) {
    return call(UNARY.get(node.operator), node.operand);
  }
  if (ts.isConditionalExpression(node)) return call('choose', node.condition, lazily(node.whenTrue), lazily(node.whenFalse));
  if (ts.isPropertyAccessExpression(node) && ts.isIdentifier(node.expression) && node.expression.text === 'Math') {
    return MATH.has(node.name.text) ? operator(node.name.text) : node;
  }
  // A symbol is truthy, so a statement that branches on one must fail instead of taking its first arm.
  if (ts.isIfStatement(node)) {
    return factory.updateIfStatement(node, call('known', node.expression), node.thenStatement, node.elseStatement);
  }
  if (ts.isWhileStatement(node)) return factory.updateWhileStatement(node, call('known', node.expression), node.statement);
  if (ts.isDoStatement(node)) return factory.updateDoStatement(node, node.statement, call('known', node.expression));
  if (ts.isForStatement(node) && node.condition) {
    return factory.updateForStatement(node, node.initializer, call('known', node.condition), node.incrementor, node.statement);
  }
  return node;
}

const transformer = (context) => (file) => {
  const visit = (node) => rewrite(ts.visitEachChild(node, visit, context));
  return ts.visitEachChild(file, visit, context);
};

export const KERNEL_FILE = /\.kernel\.ts$/;

/** Returns the JavaScript for a kernel file, and its source map. */
export function rewriteKernel(source, fileName) {
  const { outputText, sourceMapText } = ts.transpileModule(source, {
    fileName,
    compilerOptions: { target: ts.ScriptTarget.ES2023, module: ts.ModuleKind.ESNext, verbatimModuleSyntax: true, sourceMap: true },
    transformers: { after: [transformer] },
  });
  const code = outputText.replace(/^\/\/# sourceMappingURL=.*$/m, `import * as ${NAMESPACE} from '@firemesh/kernel/operators';`);
  return { code, map: sourceMapText };
}
