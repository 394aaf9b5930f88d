;******************************************************************************
;* DST encoder kernels
;*
;* This file is part of FFmpeg.
;*
;* FFmpeg is free software; you can redistribute it and/or
;* modify it under the terms of the GNU Lesser General Public
;* License as published by the Free Software Foundation; either
;* version 2.1 of the License, or (at your option) any later version.
;*
;* FFmpeg is distributed in the hope that it will be useful,
;* but WITHOUT ANY WARRANTY; without even the implied warranty of
;* MERCHANTABILITY or FITNESS FOR A PARTICULAR PURPOSE.  See the GNU
;* Lesser General Public License for more details.
;*
;* You should have received a copy of the GNU Lesser General Public
;* License along with FFmpeg; if not, write to the Free Software
;* Foundation, Inc., 51 Franklin Street, Fifth Floor, Boston, MA 02110-1301 USA
;******************************************************************************

%include "libavutil/x86/x86util.asm"

%if ARCH_X86_64

%include "libavcodec/x86/dst/lanes.asm"

%define LANES      3
%define WORD_BITS  40
%define CERTAIN    1023
%define MISS       126
%define LOSS_SCALE 10

; These mirror the C structures; dsp_init.c checks the offsets.
struc Coder
    .low:     resq 1
    .range:   resd 1
    .pending: resd 1
    .word:    resq 1
endstruc

struc Symbols
    .probability: resb 130
    alignb 64
    .symbol:      resb 512 * 588
endstruc

SECTION_RODATA 64

pq_unpack:     dq 0, 2, 4, 6, 1, 3, 5, 7
pw_ones:       times 2 dw 1
pb_ones:       times 4 db 1
pw_certain:    times 2 dw CERTAIN
pw_half_miss:  times 2 dw MISS / 2
pw_miss_1:     times 2 dw MISS + 1
pw_loss_scale: times 2 dw LOSS_SCALE
pb_last_index: times 4 db 63

SECTION .text

; Put the result of packing two registers' words into order. With zmm, m%2 holds pq_unpack.
%macro ORDER_PACKED 2
%if mmsize == 64
    vpermq             m%1, m%2, m%1
%else
    vpermq             m%1, m%1, q3120
%endif
%endmacro

; Add up the dwords of m%1 into four, in xm%1.
%macro FOLD_DWORDS 2 ; register, temporary
%if mmsize == 64
    vextracti32x8     ym%2, m%1, 1
    paddd             ym%1, ym%2
%endif
    vextracti128      xm%2, ym%1, 1
    paddd             xm%1, xm%2
%endmacro

; Add up the dwords of each of m%1 and m%2 into the two lowest of xm%1.
%macro SUM_DWORDS_2 3 ; first, second, temporary
    punpckhdq          m%3, m%1, m%2
    punpckldq          m%1, m%2
    paddd              m%1, m%3
    FOLD_DWORDS         %1, %3
    pshufd            xm%3, xm%1, q1032
    paddd             xm%1, xm%3
%endmacro

; A byte has a part in its own eight predictions ("own") and in sixteen blocks
; of eight after them ("far"). The sums for those blocks are in ROWS registers,
; block b in lane b / ROWS of register b % ROWS, so that moving on by a byte
; costs one shuffle. The rows of far are stored in the same order.
%define ROWS (256 / mmsize)
%define own  scratchq + 256 * 256

%macro PUSH_BYTE 0
    shl                 bd, 8
%if mmsize == 64
    valignq             m8, m9, m0, 2
%else
    vextracti128       xm8, m0, 1
%endif
%assign i 0
%rep ROWS - 1
    %assign j i + 1
    paddw           m %+ i, m %+ j, [scratchq + bq + i * mmsize]
    %assign i j
%endrep
    paddw           m %+ i, m8, [scratchq + bq + i * mmsize]
%endmacro

; void ff_dst_predict(int16_t *z, const uint8_t *dsd, const int16_t *taps, int bias,
;                     DSTKernelScratch *scratch, ptrdiff_t count)
%macro PREDICT 0
cglobal dst_predict, 6, 9, 10, z, dsd, taps, b, scratch, count, known, from, to
    movd               xm8, bd
    vpbroadcastw       xm8, xm8
    pxor                m9, m9
    mova             [own], xm8
%assign i 0
%rep ROWS
    mova [scratchq + i * mmsize], m9
    %assign i i + 1
%endrep

    ; Each bit of the byte in turn doubles the rows that are known.
    mov             knownd, 16
.bit:
%assign i 0
%rep ROWS
    movu           xm %+ i, [tapsq + 16 * i]
    %assign j 1
    %rep mmsize / 16 - 1
        %if mmsize == 64
            vinserti32x4 m %+ i, m %+ i, [tapsq + 16 * (i + j * ROWS)], j
        %else
            vinserti128  m %+ i, m %+ i, [tapsq + 16 * (i + j * ROWS)], j
        %endif
        %assign j j + 1
    %endrep
    %assign i i + 1
%endrep
    mov              fromq, scratchq
    mov                tod, knownd
    shl                tod, 4
    lea                 bq, [own]
.row:
    movu               xm8, [tapsq - 16]
    paddw              xm8, [bq]
    mova     [bq + knownq], xm8
%assign i 0
%rep ROWS
    paddw               m8, m %+ i, [fromq + i * mmsize]
    mova [fromq + toq + i * mmsize], m8
    %assign i i + 1
%endrep
    add                 bq, 16
    add              fromq, 256
    sub              fromq, toq
    cmp              fromq, scratchq
    lea              fromq, [fromq + toq]
    jne .row
    add              tapsq, 2
    add             knownd, knownd
    cmp             knownd, 16 * 256
    jb .bit

    ; Sixteen bytes push out whatever the registers held.
    mov              fromq, -16
.history:
    movzx               bd, byte [dsdq + fromq]
    PUSH_BYTE
    inc              fromq
    jl .history
.byte:
    movzx               bd, byte [dsdq]
    lea              fromd, [bq + bq]
    paddw              xm8, xm0, [own + fromq * 8]
    mova              [zq], xm8
    PUSH_BYTE
    inc               dsdq
    add                 zq, 16
    sub             countq, 8
    jg .byte
    RET
%endmacro

; The residual of mmsize / 2 samples, as words in m%1
%macro RESIDUAL 2 ; register, half
    pmovzxbw            m2, [bitsq + countq + %2 * mmsize / 2]
    mova                m3, [zq + 2 * countq + %2 * mmsize]
    psubw               m2, m8                  ; zero
    pabsw               m4, m3
    psraw               m3, 15
    pminuw              m4, m9                  ; size
    pxor                m3, m2                  ; wrong
    psubw               m5, m9, m4              ; doubt
    psllw              m%1, m5, 5
    pmulhrsw           m%1, m%1
    pmulhrsw           m%1, m%1                 ; fourth
    pmullw              m4, m12
    pmulhrsw            m6, m%1, m5
    pand                m4, m3
    paddw               m4, m6
    pmaddwd             m4, m8
    paddd              m13, m4                  ; loss
    pmulhrsw           m%1, m10
    pxor               m%1, m3
    pand                m3, m11
    paddw              m%1, m3
    pminsw             m%1, m5
    pxor               m%1, m2
    psubw              m%1, m2
%endmacro

; void ff_dst_loss(int8_t *residual, const int16_t *z, const uint8_t *bits,
;                  int32_t sums[2], ptrdiff_t count)
%macro LOSS 0
cglobal dst_loss, 5, 5, 15, residual, z, bits, sums, count
%if mmsize == 64
    mova                m7, [pq_unpack]
%endif
    vpbroadcastd        m8, [pw_ones]
    vpbroadcastd        m9, [pw_certain]
    vpbroadcastd       m10, [pw_half_miss]
    vpbroadcastd       m11, [pw_miss_1]
    vpbroadcastd       m12, [pw_loss_scale]
    pxor               m13, m13
    pxor               m14, m14
    add          residualq, countq
    lea                 zq, [zq + 2 * countq]
    add              bitsq, countq
    neg             countq
.loop:
    RESIDUAL             0, 0
    RESIDUAL             1, 1
    paddw               m2, m0, m1
    packsswb            m0, m1
    pmaddwd             m2, m8
    ORDER_PACKED         0, 7
    paddd              m14, m2
    mova [residualq + countq], m0
    add             countq, mmsize
    jl .loop
    SUM_DWORDS_2        13, 14, 0
    movq           [sumsq], xm13
    RET
%endmacro

; void ff_dst_correlate(int32_t *sums, const int8_t *values, const uint8_t *dsd,
;                       DSTKernelScratch *scratch, ptrdiff_t count)
;
; The 136 values from each byte on are added to a row of words for the byte's
; value. The rows are emptied into rows of dwords for each of its nibbles, and
; those are summed for each of its bits. Blocks of eight values slide through
; m0 .. m7 in the order that PUSH_BYTE has.
struc Total
    .far:  resw 128
    .own:  resw 8
    .uses: resb 16 ; a count, modulo 256; more would overflow the words
endstruc

%define WIDE_ROW (4 * 136)
%define nibbles  scratchq + 256 * Total_size
%define planes   nibbles + 32 * WIDE_ROW

%macro ADD_BYTE 1 ; position in the loop
    movzx            byted, byte [dsdq + %1]
    lea               rowd, [byteq * 9]
    shl               rowd, 5
    add               rowq, scratchq
    pmovsxbw           xm9, [valuesq + 8 * %1]
    paddw              xm8, xm0, [rowq + Total.own]
    mova [rowq + Total.own], xm8
    vperm2i128          m0, m0, m9, 0x21
    SWAP                 0, 1, 2, 3, 4, 5, 6, 7
%assign i 0
%rep 8
    paddw               m8, m %+ i, [rowq + i * mmsize]
    mova [rowq + i * mmsize], m8
    %assign i i + 1
%endrep
    add byte [rowq + Total.uses], 1
    jc .full%1
.emptied%1:
%endmacro

%macro EMPTY_BLOCK 2 ; place in the row of words, block
    pmovsxwd            m8, [rowq + %1]
    paddd               m9, m8, [lateq  + (%2) * mmsize]
    paddd               m8, [byteq + (%2) * mmsize]
    mova [lateq + (%2) * mmsize], m9
    mova [byteq + (%2) * mmsize], m8
%endmacro

%macro CORRELATE 0
cglobal dst_correlate, 5, 8, 11, sums, values, dsd, scratch, count, byte, row, late
    pxor               m10, m10
    mov               rowq, scratchq
    lea              lateq, [planes]
.clear:
%assign i 0
%rep 8
    mova [rowq + i * mmsize], m10
    pxor            m %+ i, m %+ i
    %assign i i + 1
%endrep
    add               rowq, 8 * mmsize
    cmp               rowq, lateq
    jb .clear

    sub               dsdq, 16
    add             countq, 128
.bytes:
    FOR_EACH      ADD_BYTE, 8
    add               dsdq, 8
    add            valuesq, 64
    sub             countq, 64
    jg .bytes

    mov               rowq, scratchq
.rest:
    cmp byte [rowq + Total.uses], 0
    je .unused
    mov              byted, countd
    call .empty
.unused:
    add               rowq, Total_size
    inc             countd
    cmp             countd, 256
    jb .rest

    lea               rowq, [nibbles]
    mov             countd, 17
.plane:
%assign bit 0
%rep 8
    %assign first 16 * (bit / 4) + (1 << (bit & 3))
    mova                m0, [rowq + first * WIDE_ROW]
    %assign nibble first + 1
    %rep 15 - (first & 15)
        %if nibble & (1 << (bit & 3))
            paddd       m0, [rowq + nibble * WIDE_ROW]
        %endif
        %assign nibble nibble + 1
    %endrep
    mova [rowq + (32 + bit) * WIDE_ROW], m0
    %assign bit bit + 1
%endrep
    add               rowq, mmsize
    dec             countd
    jg .plane

    ; Bit b of a byte is 1 + i samples before value 8 - b + i.
.sum:
    movu                m0, [planes + countq + 4 * 8]
%assign bit 1
%rep 7
    paddd               m0, [planes + countq + bit * WIDE_ROW + 4 * (8 - bit)]
    %assign bit bit + 1
%endrep
    movu  [sumsq + countq], m0
    add             countd, mmsize
    cmp             countd, 4 * 128
    jb .sum
    RET

%assign i 0
%rep 8
.full %+ i:
    call .empty
    jmp .emptied %+ i
    %assign i i + 1
%endrep

.empty:
    mov              lated, byted
    shr              byted, 4
    and              lated, 15
    imul             byted, WIDE_ROW
    imul             lated, WIDE_ROW
    lea              byteq, [nibbles + byteq + 16 * WIDE_ROW]
    lea              lateq, [nibbles + lateq]
    EMPTY_BLOCK  Total.own, 0
    mova [rowq + Total.own], xm10
%assign i 0
%rep 8
    EMPTY_BLOCK i * mmsize,      1 + i
    EMPTY_BLOCK i * mmsize + 16, 9 + i
    mova [rowq + i * mmsize], m10
    %assign i i + 1
%endrep
    ret
%endmacro

; void ff_dst_sweep(float *out, const float *in, const float *matrix)
%macro SWEEP 0
cglobal dst_sweep, 3, 4, 3, out, in, matrix, rows
%assign first 0
%rep 16
    mov              rowsd, 8
.row %+ first:
    vbroadcastss        m0, [inq]
    %assign j first
    %rep 16 - first
        mulps           m1, m0, [matrixq + j * mmsize]
        mova            m2, [outq + j * mmsize]
        subps           m2, m1
        mova [outq + j * mmsize], m2
        %assign j j + 1
    %endrep
    add                inq, 4
    add            matrixq, 4 * 128
    dec              rowsd
    jg .row %+ first
    %assign first first + 1
%endrep
    RET
%endmacro

; void ff_dst_classify(uint8_t *symbol, const int16_t *z, const uint8_t *bits, ptrdiff_t count)
%macro CLASSIFY 0
cglobal dst_classify, 4, 4, 7, symbol, z, bits, count
%if mmsize == 64
    mova                m6, [pq_unpack]
%endif
    vpbroadcastd        m4, [pb_last_index]
    vpbroadcastd        m5, [pb_ones]
    add            symbolq, countq
    lea                 zq, [zq + 2 * countq]
    add              bitsq, countq
    neg             countq
.loop:
    mova                m0, [zq + 2 * countq]
    mova                m1, [zq + 2 * countq + mmsize]
    packsswb            m2, m0, m1
    pabsw               m0, m0
    pabsw               m1, m1
    psrlw               m0, 3
    psrlw               m1, 3
    packuswb            m0, m1
    psrlw               m2, 7
    pminub              m0, m4
    pandn               m2, m5                  ; z >= 0
    paddb               m0, m0
    por                 m0, m2
    ORDER_PACKED         0, 6
    pxor                m0, [bitsq + countq]
    mova [symbolq + countq], m0
    add             countq, mmsize
    jl .loop
    RET
%endmacro

; Three lanes take every register.
%define coders_m [rsp + 0 * gprsize]
%define first_m  [rsp + 1 * gprsize]
%define end_m    [rsp + 2 * gprsize]
%define count_m  [rsp + 3 * gprsize]

%macro SELECT_LANE 1
    %xdefine lowq     low%1q
    %xdefine rangeq   range%1q
    %xdefine ranged   range%1d
    %xdefine pendingd pending%1d ; less WORD_BITS, so that its sign tells when a word is full
    %xdefine pendingq pending%1q
    %xdefine channel  symbolsq + %1 * Symbols_size
    %assign  coder    %1 * Coder_size
%endmacro

%macro ENCODE_SAMPLE 1
    SELECT_LANE %1
    movzx               ad, byte [tablesq + rangeq + Tables.shift]
    movzx               bd, byte [tablesq + rangeq + Tables.k]
    shlx            ranged, ranged, ad
    shlx              lowq, lowq, aq
    add           pendingd, ad
    jns .full%1
.emptied%1:
    movzx          symbold, byte [channel + Symbols.symbol + nq]
    movzx               ad, byte [channel + Symbols.probability + symbolq]
    imul                bd, ad                  ; part = k * probability
    sub             ranged, bd                  ; right
    lea                 aq, [lowq + rangeq]
    test           symbolb, 1
    cmovnz          ranged, bd
    cmovnz            lowq, aq
%endmacro

%macro PUT_WORD 1
    SELECT_LANE %1
.full%1:
    mov                 aq, coders_m
    mov            symbolq, [aq + coder + Coder.word]
    add qword [aq + coder + Coder.word], 8
    add           pendingd, 12
    shrx                aq, lowq, pendingq
    bzhi              lowq, lowq, pendingq
    mov          [symbolq], aq
    sub           pendingd, 12 + WORD_BITS
    jmp .emptied%1
%endmacro

%macro LOAD_CODER 1
    SELECT_LANE %1
    mov               lowq, [aq + coder + Coder.low]
    mov             ranged, [aq + coder + Coder.range]
    mov           pendingd, [aq + coder + Coder.pending]
    sub           pendingd, WORD_BITS
%endmacro

%macro STORE_CODER 1
    SELECT_LANE %1
    add           pendingd, WORD_BITS
    mov [aq + coder + Coder.low],     lowq
    mov [aq + coder + Coder.range],   ranged
    mov [aq + coder + Coder.pending], pendingd
%endmacro

; void ff_dst_encode<n>(DSTArithEncoder *coders, const DSTSymbols (*symbols)[DST_LANES],
;                       const DSTRangeTables *tables, int channels, ptrdiff_t count)
%macro ENCODE 1 ; lanes
cglobal dst_encode%1, 5, 6 + 3 * %1, 0, -4 * gprsize, a, symbols, tables, b, n, symbol, \
        low0, range0, pending0, low1, range1, pending1, low2, range2, pending2
    mov           coders_m, aq
    mov            first_m, symbolsq
    imul                bd, LANES * Symbols_size
    add                 bq, symbolsq
    mov              end_m, bq
    mov            count_m, nq
    xor                 nd, nd
    FOR_EACH    LOAD_CODER, %1
.sample:
    mov           symbolsq, first_m
.channel:
    FOR_EACH  ENCODE_SAMPLE, %1
    add           symbolsq, LANES * Symbols_size
    cmp           symbolsq, end_m
    jb .channel
    inc                 nq
    cmp                 nq, count_m
    jl .sample
    mov                 aq, coders_m
    FOR_EACH   STORE_CODER, %1
    RET
    FOR_EACH      PUT_WORD, %1
%endmacro

INIT_XMM avx2
ENCODE 1
ENCODE 2
ENCODE 3

INIT_YMM avx2
PREDICT
LOSS
CORRELATE
SWEEP
CLASSIFY

%if HAVE_AVX512ICL_EXTERNAL
INIT_ZMM avx512icl
PREDICT
LOSS
CLASSIFY
%endif

%endif ; ARCH_X86_64
