;******************************************************************************
;* MPEG-4 ALS encoder: Rice and BGMC coders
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

%if ARCH_X86_64 && HAVE_AVX2_EXTERNAL

%define BULK_BITS 56

SECTION_RODATA 32

pd_1:         times 8 dd 1
pd_32:        times 8 dd 32
pd_code_bits: times 8 dd BULK_BITS / 2
pq_bulk_bits: times 4 dq BULK_BITS

struc bulk
    .ptr:   resq 1
    .end:   resq 1
    .bits:  resq 1
    .count: resd 1
endstruc

struc bgmc
    .ptr:   resq 1
    .sum:   resq 1
    .low:   resd 1
    .range: resd 1
    .shift: resd 1
endstruc

SECTION .text

INIT_YMM avx2

;-------------------------------------------------------------------------------
; int rice_groups(BulkWriter *w, const int32_t *src, int len, int s)
; int low_groups(BulkWriter *w, const int32_t *src, int len, int s, int k, int max_msb)
;
; Eight codes and their lengths are made side by side, and joined in twos or
; fours before they go to the writer.
;-------------------------------------------------------------------------------

%macro SPLAT 2 ; vector number, dword
    movd           xm%1, %2
    vpbroadcastd    m%1, xm%1
%endmacro

; m0 = the Rice codes of m0, m1 = their lengths. A code too long for its lane is wrong.
%macro RICE_CODES 0
    psrad            m2, m0, 31
    pxor             m0, m2                 ; magnitude
    paddd            m1, m0, m0
    psubd            m1, m2
    vpsrlvd          m1, m1, m6             ; ones
    pminud           m1, [pd_32]
    paddd            m1, m7
    pand             m0, m9
    pandn            m2, m8
    por              m0, m2                 ; subcode
    vpsllvd          m2, m11, m1
    psubd            m0, m10
    paddd            m0, m2                 ; subcode + (1 << length) - (2 << s)
%endmacro

; m0 = the low bits or tails of m0, m1 = their lengths
%macro LOW_CODES 0
    vpsravd          m3, m0, m12
    pabsd            m3, m3
    pminud           m4, m3, m13
    pcmpeqd          m4, m13                ; a tail: |v >> k| >= max_msb
    pand             m5, m0, m14
    psrad            m2, m0, 31
    pxor             m3, m13, m2
    pand             m2, m11
    paddd            m3, m2
    paddd            m3, m2                 ; v >= 0 ? max_msb : 1 - max_msb
    vpsllvd          m3, m3, m12
    psubd            m0, m3
    RICE_CODES
    vblendvps        m0, m5, m0, m4
    vblendvps        m1, m12, m1, m4
%endmacro

; bulk_put() and bulk_flush(), for one qword of the codes and lengths on the stack
%macro PUT 1
    mov            tmpd, [rsp + 32 + 8 * %1]
    shlx          bitsq, bitsq, tmpq
    or            bitsq, [rsp + 8 * %1]
    add          countd, tmpd
    mov            tmpd, countd
    neg            tmpd
    shlx           tmpq, bitsq, tmpq
    bswap          tmpq
    mov          [ptrq], tmpq
    mov            tmpd, countd
    shr            tmpd, 3
    add            ptrq, tmpq
    and          countd, 7
%endmacro

%macro WRITE_GROUPS 1 ; the macro that makes the codes
    SPLAT             6, sd
    mova            m11, [pd_1]
    paddd            m7, m6, m11            ; s + 1
    vpsllvd          m8, m11, m6
    paddd           m10, m8, m8             ; 2 << s
    psubd            m9, m8, m11
    psrld            m8, 1                  ; the subcode's sign bit
    psrld            m9, 1                  ; and the bits below it

    DEFINE_ARGS w, src, len, ptr, bits, count, i, end, tmp
    mov            ptrq, [wq + bulk.ptr]
    mov            endq, [wq + bulk.end]
    mov           bitsq, [wq + bulk.bits]
    mov          countd, [wq + bulk.count]
    sub            endq, 32
    and            lend, ~7
    xor              id, id
.group:
    cmp              id, lend
    jge .done
    cmp            ptrq, endq
    ja .done
    movu             m0, [srcq + 4 * iq]
    %1
    pcmpgtd          m2, m1, [pd_code_bits]
    movmskps       tmpd, m2
    test           tmpd, tmpd
    jnz .done
    add              id, 8

    pxor             m4, m4
    psrlq            m2, m0, 32
    psrlq            m3, m1, 32
    vpblendd         m0, m0, m4, 0xAA
    vpblendd         m1, m1, m4, 0xAA
    vpsllvq          m0, m0, m3
    por              m0, m2                 ; twos
    paddq            m1, m3
    psrldq           m2, m0, 8
    psrldq           m3, m1, 8
    vpsllvq          m4, m0, m3
    por              m2, m4                 ; fours, in qwords 0 and 2
    paddq            m3, m1
    pcmpgtd          m4, m3, [pq_bulk_bits]
    movmskps       tmpd, m4
    test           tmpd, tmpd
    jnz .twos
    mova          [rsp], m2
    mova     [rsp + 32], m3
    PUT 0
    PUT 2
    jmp .group
.twos:
    mova          [rsp], m0
    mova     [rsp + 32], m1
    PUT 0
    PUT 1
    PUT 2
    PUT 3
    jmp .group
.done:
    mov   [wq + bulk.ptr], ptrq
    mov  [wq + bulk.bits], bitsq
    mov [wq + bulk.count], countd
    mov             eax, id
    RET
%endmacro

cglobal als_rice_groups, 4, 9, 12, 64, w, src, len, s
    WRITE_GROUPS RICE_CODES

cglobal als_low_groups, 6, 9, 15, 64, w, src, len, s, k, max_msb
    SPLAT            12, kd
    SPLAT            13, max_msbd
    mov        max_msbd, -1
    bzhi       max_msbd, max_msbd, kd
    SPLAT            14, max_msbd           ; the mask of the low bits
    WRITE_GROUPS LOW_CODES

;-------------------------------------------------------------------------------
; void bgmc_encode(ALSBGMCEncoder *e, const int32_t *src, const ALSBGMCInterval *table,
;                  int k, int max_msb, int len)
;
; The interval's ends are held in the top 18 bits of dwords. The count of
; doublings is the same whatever lies below those, and if both top bits are
; inverted. Doublings wait until the next products are there, so that these
; need not wait for the count.
;-------------------------------------------------------------------------------

%macro SYMBOL 1 ; number among the three that share a store
    sarx           tmpd, [srcq + 4 * lenq], kd
    add            tmpd, biasd
    cmp            tmpd, taild
    cmova          tmpd, taild              ; ff_als_bgmc_index()
    movzx        belowd, word [tableq + 4 * tmpq]
    movzx          tmpd, word [tableq + 4 * tmpq + 2]
    imul         belowd, ranged
    imul         ranged, tmpd
    shlx         belowd, belowd, nd
    shlx         ranged, ranged, nd
    shlx           lowd, lowd, nd
    lea            tmpd, [lowq + rangeq - (1 << 14)] ; high
    and          belowd, -(1 << 14)
    add            lowd, belowd
    sub          ranged, belowd
    shr          ranged, 14
    andn             nd, tmpd, lowd
    xor            tmpd, lowd
    add              nd, nd
    andn             nd, nd, tmpd
    lzcnt            nd, nd                 ; doublings()
    shr          belowd, 14
    shlx         belowq, belowq, shiftq
    sub          shiftd, nd
    add            sumq, belowq
    jc .carry%1
.carried%1:
    inc            lenq
%endmacro

%macro CARRY 1
.carry%1:
    mov            tmpq, ptrq
.byte%1:
    dec            tmpq
    inc     byte [tmpq]
    jz .byte%1
    jmp .carried%1
%endmacro

cglobal als_bgmc_encode, 6, 15, 0, e, src, table, k, bias, len, tail, ptr, sum, low, range, shift, n, below, tmp
    movsxdifnidn   lenq, lend
    lea            srcq, [srcq + 4 * lenq]
    neg            lenq
    lea           taild, [2 * biasq - 1]
    dec           biasd
    mov            ptrq, [eq + bgmc.ptr]
    mov            sumq, [eq + bgmc.sum]
    mov            lowd, [eq + bgmc.low]
    mov          ranged, [eq + bgmc.range]
    mov          shiftd, [eq + bgmc.shift]
    shl            lowd, 14
    xor              nd, nd
.loop:
    SYMBOL 0
    jz .store
    SYMBOL 1
    jz .store
    SYMBOL 2
.store:
    mov            tmpq, sumq
    bswap          tmpq
    mov          [ptrq], tmpq
    mov            tmpd, 39
    sub            tmpd, shiftd
    and            tmpd, ~7
    shlx           sumq, sumq, tmpq
    add          shiftd, tmpd
    shr            tmpd, 3
    add            ptrq, tmpq
    test           lenq, lenq
    jnz .loop

    shlx         ranged, ranged, nd
    shlx           lowd, lowd, nd
    add            lowd, lowd
    shr            lowd, 15
    mov   [eq + bgmc.ptr], ptrq
    mov   [eq + bgmc.sum], sumq
    mov   [eq + bgmc.low], lowd
    mov [eq + bgmc.range], ranged
    mov [eq + bgmc.shift], shiftd
    RET
    CARRY 0
    CARRY 1
    CARRY 2

%endif ; ARCH_X86_64 && HAVE_AVX2_EXTERNAL
