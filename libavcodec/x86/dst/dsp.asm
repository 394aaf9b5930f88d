;******************************************************************************
;* DST decoder kernels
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

; These mirror the C structures; dsp_init.c checks the offsets.
struc Lane
    .code:  resq 1
    .range: resd 1
    .ahead: resd 1
    .next:  resq 1
    .end:   resq 1
    .dsd:   resq 1
endstruc

struc Model
    .score: resw 128
    .near:  resw 256
    .node:  resd 1
    alignb 64
    .far:   resw 256 * 128
    .odds:  resw 32768 + 32 ; probability, zero
endstruc

SECTION .text

; Three lanes take every register, so what is used once a byte is on the stack.
%define lanes_m  [rsp + 0 * gprsize]
%define first_m  [rsp + 1 * gprsize]
%define end_m    [rsp + 2 * gprsize]
%define bytes_m  dword [rsp + 3 * gprsize]

%macro SELECT_LANE 1
    %xdefine codeq  code%1q
    %xdefine rangeq range%1q
    %xdefine ranged range%1d
    %xdefine aheadq ahead%1q
    %xdefine aheadd ahead%1d
    %xdefine channel modelq + %1 * Model_size
    %assign  lane   %1 * Lane_size
%endmacro

; ff_dst_model_push() of the byte nodeb, which also goes to the output
%macro FINISH_BYTE 0
    mov                 aq, lanes_m
    mov                 bq, [aq + lane + Lane.dsd]
    mov               [bq], nodeb
    inc                 bq
    mov [aq + lane + Lane.dsd], bq
    movzx            noded, nodeb
    shl              noded, 8
    mova                m0, [channel + Model.score]
%assign i 0
%rep 256 / mmsize
    %if i + mmsize < 256
        mova            m1, [channel + Model.score + i + mmsize]
    %else
        pxor            m1, m1
    %endif
    %if mmsize == 64
        valignq         m0, m1, m0, 2
    %else
        vperm2i128      m0, m0, m1, 0x21
    %endif
    paddw               m0, [channel + Model.far + nodeq + i]
    mova [channel + Model.score + i], m0
    SWAP                 0, 1
    %assign i i + mmsize
%endrep
%endmacro

%macro DECODE_SAMPLE 2 ; lane, position in the byte
    SELECT_LANE %1
    movzx               ad, byte [tablesq + rangeq + Tables.shift]
    movzx               bd, byte [tablesq + rangeq + Tables.k]
    shlx            ranged, ranged, ad
    sub             aheadd, ad
    js .refill%1_%2
.refilled%1_%2:
    movzx           scored, word [channel + Model.score + 2 * %2]
%if %2
    mov              noded, [channel + Model.node]
    add             scorew, [channel + Model.near + 2 * nodeq]
%else
    mov              noded, 1
%endif
    movzx               ad, byte [channel + Model.odds + 2 * scoreq]
    imul                bd, ad                  ; wrong = k * probability
    sub             ranged, bd                  ; right
    shlx                aq, rangeq, aheadq      ; border
    sub              codeq, aq                  ; borrows if the prediction was right
    cmovae          ranged, bd
    lea                 aq, [aq + codeq]
    cmovb            codeq, aq
    adc              noded, noded
    xor              nodeb, [channel + Model.odds + 2 * scoreq + 1]
%if %2 < 7
    mov [channel + Model.node], noded
%else
    mov dword [channel + Model.node], 1
    FINISH_BYTE
%endif
%endmacro

; ff_dst_arith_refill(), out of line
%macro REFILL 2 ; lane, position in the byte
    SELECT_LANE %1
.refill%1_%2:
    mov              nodeq, lanes_m
    mov                 aq, [nodeq + lane + Lane.next]
    add qword [nodeq + lane + Lane.next], WORD_BITS / 8
    shl              codeq, WORD_BITS
    add             aheadd, WORD_BITS
    test                aq, aq
    jns .refilled%1_%2
    add                 aq, [nodeq + lane + Lane.end]
    mov                 aq, [aq]
    bswap               aq
    shr                 aq, 64 - WORD_BITS
    or               codeq, aq
    jmp .refilled%1_%2
%endmacro

%macro LOAD_CODER 1
    SELECT_LANE %1
    mov              codeq, [aq + lane + Lane.code]
    mov             ranged, [aq + lane + Lane.range]
    mov             aheadd, [aq + lane + Lane.ahead]
%endmacro

%macro STORE_CODER 1
    SELECT_LANE %1
    mov [aq + lane + Lane.code],  codeq
    mov [aq + lane + Lane.range], ranged
    mov [aq + lane + Lane.ahead], aheadd
%endmacro

; void ff_dst_decode<n>(DSTLane *lanes, DSTModel (*models)[DST_LANES],
;                       const DSTRangeTables *tables, int channels, int bytes)
%macro DECODE 1 ; lanes
cglobal dst_decode%1, 5, 6 + 3 * %1, 2, -4 * gprsize, a, model, tables, b, node, score, \
        code0, range0, ahead0, code1, range1, ahead1, code2, range2, ahead2
    mov            lanes_m, aq
    mov            first_m, modelq
    imul                bd, LANES * Model_size
    add                 bq, modelq
    mov              end_m, bq
    mov            bytes_m, noded
    FOR_LANES   LOAD_CODER, %1
.byte:
%assign bit 0
%rep 8
    mov             modelq, first_m
.channel %+ bit:
    FOR_LANES DECODE_SAMPLE, %1, %[bit]
    add             modelq, LANES * Model_size
    cmp             modelq, end_m
    jb .channel %+ bit
    %assign bit bit + 1
%endrep
    dec            bytes_m
    jg .byte
    mov                 aq, lanes_m
    FOR_LANES  STORE_CODER, %1
    RET
%assign bit 0
%rep 8
    FOR_LANES       REFILL, %1, %[bit]
    %assign bit bit + 1
%endrep
%endmacro

INIT_YMM avx2
DECODE 1
DECODE 2
DECODE 3

%if HAVE_AVX512ICL_EXTERNAL
INIT_ZMM avx512icl
DECODE 1
DECODE 2
DECODE 3
%endif

%endif ; ARCH_X86_64
