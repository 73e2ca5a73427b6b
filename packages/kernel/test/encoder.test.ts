import { expect, test } from 'vitest';
import { Encoder, NO_REGISTER } from '../src/native/encoder.ts';
import { CONDITION, F32, F64, INTEGER, VECTOR } from '../src/native/instructions.ts';

const at = (base, displacement, index = NO_REGISTER, scale = 1) => ({ base, index, scale, displacement });
const MEMORY = at(3, 8);

function bytesOf(write) {
  const encoder = new Encoder();
  write(encoder);
  return Buffer.from(encoder.bytes).toString('hex');
}

// The text of each row is what objdump makes of its bytes.
test.each([
  ['mov r9d, esi', '448bce', INTEGER.move, false, 9, 0, 6],
  ['mov r9, rsi', '4c8bce', INTEGER.move64, false, 9, 0, 6],
  ['mov esi, 0x1', 'c7c601000000', INTEGER.moveImmediate, false, 0, 0, 6, 1],
  ['movzx r9d, sil', '440fb6ce', INTEGER.widenByte, false, 9, 0, 6],
  ['mov [rbx+8], r9d', '44894b08', INTEGER.store, false, 9, 0, MEMORY],
  ['mov [rbx+8], r9b', '44884b08', INTEGER.store8, false, 9, 0, MEMORY],
  ['mov [rbx+8], r9', '4c894b08', INTEGER.store64, false, 9, 0, MEMORY],
  ['lea r9d, [rbx+8]', '448d4b08', INTEGER.address, false, 9, 0, MEMORY],
  ['lea r9, [rbx+8]', '4c8d4b08', INTEGER.address64, false, 9, 0, MEMORY],
  ['add esi, 0x1', '81c601000000', INTEGER.addImmediate, false, 0, 0, 6, 1],
  ['and esi, 0x1', '81e601000000', INTEGER.andImmediate, false, 0, 0, 6, 1],
  ['and rsi, 0x1', '4881e601000000', INTEGER.andImmediate64, false, 0, 0, 6, 1],
  ['sub rsi, 0x1', '4881ee01000000', INTEGER.subImmediate64, false, 0, 0, 6, 1],
  ['sub r9d, esi', '442bce', INTEGER.sub, false, 9, 0, 6],
  ['and r9d, esi', '4423ce', INTEGER.and, false, 9, 0, 6],
  ['or r9d, esi', '440bce', INTEGER.or, false, 9, 0, 6],
  ['imul r9d, esi', '440fafce', INTEGER.mul, false, 9, 0, 6],
  ['imul r9d, esi, 0x1', '4469ce01000000', INTEGER.mulImmediate, false, 9, 0, 6, 1],
  ['sarx r9d, esi, edx', 'c4626af7ce', INTEGER.shiftRight, false, 9, 2, 6],
  ['sar esi, 0x1', 'c1fe01', INTEGER.shiftRightImmediate, false, 0, 0, 6, 1],
  ['cmp r9d, esi', '443bce', INTEGER.compare, false, 9, 0, 6],
  ['cmp esi, 0x1', '81fe01000000', INTEGER.compareImmediate, false, 0, 0, 6, 1],
  ['setl sil', '400f9cc6', INTEGER.setIf[CONDITION.lt], false, 0, 0, 6],
  ['cmovl r9d, esi', '440f4cce', INTEGER.moveIf[CONDITION.lt], false, 9, 0, 6],
  ['vaddpd ymm9, ymm2, ymm6', 'c56d58ce', F64.add, true, 9, 2, 6],
  ['vmulpd ymm9, ymm2, ymm6', 'c56d59ce', F64.mul, true, 9, 2, 6],
  ['vsubpd ymm9, ymm2, ymm6', 'c56d5cce', F64.sub, true, 9, 2, 6],
  ['vdivpd ymm9, ymm2, ymm6', 'c56d5ece', F64.div, true, 9, 2, 6],
  ['vminpd ymm9, ymm2, ymm6', 'c56d5dce', F64.min, true, 9, 2, 6],
  ['vmaxpd ymm9, ymm2, ymm6', 'c56d5fce', F64.max, true, 9, 2, 6],
  ['vsqrtpd ymm9, ymm6', 'c57d51ce', F64.sqrt, true, 9, 0, 6],
  ['vroundpd ymm9, ymm6, 0x9', 'c4637d09ce09', F64.floor, true, 9, 0, 6],
  ['vcmpeqpd ymm9, ymm2, ymm6', 'c56dc2ce00', F64.eq, true, 9, 2, 6],
  ['vcmpltpd ymm9, ymm2, ymm6', 'c56dc2ce01', F64.lt, true, 9, 2, 6],
  ['vcmplepd ymm9, ymm2, ymm6', 'c56dc2ce02', F64.le, true, 9, 2, 6],
  ['vblendvpd ymm9, ymm2, ymm6, ymm3', 'c4636d4bce30', F64.blend, true, 9, 2, 6, 48],
  ['vpsllq ymm2, ymm6, 0x1', 'c5ed73f601', F64.shiftLeft, true, 0, 2, 6, 1],
  ['vpsrlq ymm2, ymm6, 0x1', 'c5ed73d601', F64.shiftRight, true, 0, 2, 6, 1],
  ['vcvtdq2pd ymm9, xmm6', 'c57ee6ce', F64.fromIntegers, true, 9, 0, 6],
  ['vaddsd xmm9, xmm2, xmm6', 'c56b58ce', F64.addOne, false, 9, 2, 6],
  ['vmovsd xmm9, [rbx+8]', 'c57b104b08', F64.loadOne, false, 9, 0, MEMORY],
  ['vmovsd [rbx+8], xmm9', 'c57b114b08', F64.storeOne, false, 9, 0, MEMORY],
  ['vaddps ymm9, ymm2, ymm6', 'c56c58ce', F32.add, true, 9, 2, 6],
  ['vroundps ymm9, ymm6, 0x9', 'c4637d08ce09', F32.floor, true, 9, 0, 6],
  ['vblendvps ymm9, ymm2, ymm6, ymm3', 'c4636d4ace30', F32.blend, true, 9, 2, 6, 48],
  ['vpslld ymm2, ymm6, 0x1', 'c5ed72f601', F32.shiftLeft, true, 0, 2, 6, 1],
  ['vcvtdq2ps ymm9, ymm6', 'c57c5bce', F32.fromIntegers, true, 9, 0, 6],
  ['vaddss xmm9, xmm2, xmm6', 'c56a58ce', F32.addOne, false, 9, 2, 6],
  ['vmovss xmm9, [rbx+8]', 'c57a104b08', F32.loadOne, false, 9, 0, MEMORY],
  ['vmovss [rbx+8], xmm9', 'c57a114b08', F32.storeOne, false, 9, 0, MEMORY],
  ['vmovups ymm9, ymm6', 'c57c10ce', VECTOR.move, true, 9, 0, 6],
  ['vmovups [rbx+8], ymm9', 'c57c114b08', VECTOR.store, true, 9, 0, MEMORY],
  ['vandps ymm9, ymm2, ymm6', 'c56c54ce', VECTOR.and, true, 9, 2, 6],
  ['vandnps ymm9, ymm2, ymm6', 'c56c55ce', VECTOR.notAnd, true, 9, 2, 6],
  ['vorps ymm9, ymm2, ymm6', 'c56c56ce', VECTOR.or, true, 9, 2, 6],
  ['vxorps ymm9, ymm2, ymm6', 'c56c57ce', VECTOR.xor, true, 9, 2, 6],
  ['vpcmpeqd ymm9, ymm2, ymm6', 'c56d76ce', VECTOR.equalWords, true, 9, 2, 6],
  ['vtestps ymm9, ymm6', 'c4627d0ece', VECTOR.testSigns, true, 9, 0, 6],
  ['vpbroadcastb ymm9, xmm6', 'c4627d78ce', VECTOR.broadcast8, true, 9, 0, 6],
  ['vbroadcastss ymm9, xmm6', 'c4627d18ce', VECTOR.broadcast32, true, 9, 0, 6],
  ['vbroadcastsd ymm9, xmm6', 'c4627d19ce', VECTOR.broadcast64, true, 9, 0, 6],
  ['vmovddup xmm9, xmm6', 'c57b12ce', VECTOR.duplicate64, false, 9, 0, 6],
  ['vpmovzxbd ymm9, xmm6', 'c4627d31ce', VECTOR.widenBytes, true, 9, 0, 6],
  ['vcvtps2pd ymm9, xmm6', 'c57c5ace', VECTOR.promote, true, 9, 0, 6],
  ['vcvtpd2ps xmm9, ymm6', 'c57d5ace', VECTOR.demote, true, 9, 0, 6],
  ['vcvttpd2dq xmm9, ymm6', 'c57de6ce', VECTOR.truncateF64, true, 9, 0, 6],
  ['vmovd xmm9, esi', 'c5796ece', VECTOR.fromWord, false, 9, 0, 6],
  ['vmovd esi, xmm9', 'c5797ece', VECTOR.toWord, false, 9, 0, 6],
  ['vpinsrb xmm9, xmm2, esi, 0x1', 'c4636920ce01', VECTOR.insertByte, false, 9, 2, 6, 1],
  ['vpinsrd xmm9, xmm2, esi, 0x1', 'c4636922ce01', VECTOR.insertWord, false, 9, 2, 6, 1],
  ['vpextrd esi, xmm9, 0x1', 'c4637916ce01', VECTOR.extractWord, false, 9, 0, 6, 1],
  ['vinsertps xmm9, xmm2, xmm6, 0x1', 'c4636921ce01', VECTOR.insertF32, false, 9, 2, 6, 1],
  ['vextractps [rbx+8], xmm9, 0x1', 'c46379174b0801', VECTOR.storeF32, false, 9, 0, MEMORY, 1],
  ['vmovhps xmm9, xmm2, [rbx+8]', 'c568164b08', VECTOR.loadHigh64, false, 9, 2, MEMORY],
  ['vmovhps [rbx+8], xmm9', 'c578174b08', VECTOR.storeHigh64, false, 9, 0, MEMORY],
  ['vinsertf128 ymm9, ymm2, xmm6, 0x1', 'c4636d18ce01', VECTOR.insertHigh128, true, 9, 2, 6],
  ['vextractf128 xmm6, ymm9, 0x1', 'c4637d19ce01', VECTOR.extractHigh128, true, 9, 0, 6],
  ['vpermilps ymm9, ymm6, 0x1', 'c4637d04ce01', VECTOR.permuteWords, true, 9, 0, 6, 1],
  ['vshufps ymm9, ymm2, ymm6, 0x1', 'c56cc6ce01', VECTOR.shuffleWords, true, 9, 2, 6, 1],
  ['vunpcklpd ymm9, ymm2, ymm6', 'c56d14ce', VECTOR.interleaveLow64, true, 9, 2, 6],
  ['vunpckhpd xmm9, xmm2, xmm6', 'c56915ce', VECTOR.interleaveHigh64, false, 9, 2, 6],
  ['mov eax, [rbx]', '8b03', INTEGER.move, false, 0, 0, at(3, 0)],
  ['mov eax, [rsp]', '8b0424', INTEGER.move, false, 0, 0, at(4, 0)],
  ['mov eax, [rbp+0]', '8b4500', INTEGER.move, false, 0, 0, at(5, 0)],
  ['mov eax, [r12-0x80]', '418b442480', INTEGER.move, false, 0, 0, at(12, -128)],
  ['mov eax, [r13+0x80]', '418b8580000000', INTEGER.move, false, 0, 0, at(13, 128)],
  ['mov eax, [r13+r12*4+0]', '438b44a500', INTEGER.move, false, 0, 0, at(13, 0, 12, 4)],
  ['vaddpd ymm0, ymm15, [rax+r14*8+0x320]', 'c4a1055884f020030000', F64.add, true, 0, 15, at(0, 800, 14, 8)],
  ['vaddps xmm8, xmm1, xmm11', 'c4417058c3', F32.add, false, 8, 1, 11],
  ['vcmpgtpd ymm0, ymm1, [rip-9]', 'c5f5c205f7ffffff0e', F64.lt.exchanged, true, 0, 1, at(NO_REGISTER, 0)],
])('%s is %s', (_, bytes, ...instruction) => {
  expect(bytesOf((encoder) => encoder.instruction(...instruction))).toBe(bytes);
});

test('jumps go forward and back, over padding', () => {
  const bytes = bytesOf((encoder) => {
    const skip = encoder.jump(CONDITION.ge);
    encoder.align(8);
    encoder.jump(undefined, 8);
    encoder.land(skip);
  });
  expect(bytes).toBe('0f8d07000000' + '6690' + 'e9fbffffff');
});
