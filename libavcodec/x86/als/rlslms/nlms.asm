;******************************************************************************
;* MPEG-4 ALS RLS-LMS predictor: x86 kernels for the NLMS filters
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

%define ROW 32

struc ALSNLMSFilter
    .feed:    resd 8
    .weight:  resq 1
    .history: resq 1
    .rows:    resd 1
endstruc

SECTION_RODATA 32

pq_2p15:   times 4 dq 1 << 15
ps_2pm16:  dd 0x37800000 ; 2^-16
ps_round:  dd 0x4B400000 ; 1.5 * 2^23: its ulp is 1 on both sides
pb_1:      db 1

SECTION .text

; Append a row to the history. Leaves the step in m0, the oldest row in ym1,
; the pointers at the ends of the old rows, and their size, negated, in xq.
%macro START 0
    mov       weightq, [fq + ALSNLMSFilter.weight]
    mov      historyq, [fq + ALSNLMSFilter.history]
    mov            xd, [fq + ALSNLMSFilter.rows]
    movd          xm0, stepd
    mova          ym1, [historyq]
    mova          ym2, [fq + ALSNLMSFilter.feed]
    vpbroadcastd   m0, xm0
    vpermd        ym2, ym2, ym1
%if mmsize == 64
    kmovb          k1, [pb_1]
    vpbroadcastd ym2{k1}, newestd
%else
    movd          xm3, newestd
    vpblendd       m2, m2, m3, 1
%endif
    lea       newestq, [historyq + ROW]
    mov [fq + ALSNLMSFilter.history], newestq
    imul           xd, ROW
    add       weightq, xq
    add      historyq, xq
    neg            xq
%if mmsize == 64
    ; Store the last two rows as they will be loaded, or the load would stall.
    mova          ym3, [historyq - ROW]
    vinserti32x8   m3, ym2, 1
    movu [historyq - ROW], m3
%else
    mova   [historyq], m2
%endif
%endmacro

INIT_YMM avx2
cglobal als_nlms_wide, 3, 6, 7, f, step, newest, weight, history, x
    START
    pshufd         m2, m1, q3311               ; pmuldq reads the even dwords
    mova           m6, [pq_2p15]
    pxor          xm5, xm5
.loop:
    pmuldq         m3, m0, m1
    pmuldq         m4, m0, m2
    mova           m1, [historyq + xq + mmsize]
    movshdup       m2, [historyq + xq + mmsize]
    paddq          m3, m6
    paddq          m4, m6
    psrlq          m3, 16
    psllq          m4, 16
    vpblendd       m3, m3, m4, 0xaa
    paddd          m3, [weightq + xq]          ; weight += history * step + 2^15 >> 16
    mova [weightq + xq], m3
    pshufd         m4, m3, q3311
    pmuldq         m3, m1
    pmuldq         m4, m2
    paddq          m3, m4
    paddq          m5, m3
    add            xq, mmsize
    jl .loop

    vextracti128  xm0, m5, 1
    paddq         xm5, xm0
    pshufd        xm0, xm5, q1032
    paddq         xm5, xm0
    movq          rax, xm5
    RET

; One fused multiply-add onto ps_round scales and rounds a weight's change. The
; dot product is formed twice: exactly modulo 2^32, and roughly in floats. A term
; of the latter passes through at most 38 roundings, so the error is below
; 38 * 2^-24 * 2^49 < 2^31, and the two together give the exact sum.

; rax = the exact sum, from its remainders in ym8 and its rough parts in ym4
%macro NARROW_SUM 0
    vextracti128  xm1, ym8, 1
    vextractf128  xm0, ym4, 1
    paddd         xm8, xm1
    addps         xm4, xm0
    pshufd        xm1, xm8, q1032
    movhlps       xm0, xm4
    paddd         xm8, xm1
    addps         xm4, xm0
    pshufd        xm1, xm8, q2301
    movshdup      xm0, xm4
    paddd         xm8, xm1
    addss         xm4, xm0
    movd        stepd, xm8
    cvttss2si     rax, xm4
    sub         stepd, eax
    movsxd      stepq, stepd                   ; the error of the rough sum
    add           rax, stepq
%endmacro

%macro SCALE_STEP 0
    vbroadcastss   m2, [ps_2pm16]
    cvtdq2ps       m0, m0
    mulps          m0, m2
%endmacro

; A step that is too long for a float, m0, is split into m9 + m0. Its whole part
; needs no rounding, and with both parts of one sign the first sum stays in range too.
%macro SPLIT_STEP 0
    psrad          m9, m0, 31
    psrld          m9, 16
    paddd          m9, m0
    psrad          m9, 16                      ; step / 2^16, toward zero
    pslld          m2, m9, 16
    psubd          m0, m2
    cvtdq2ps       m9, m9
    SCALE_STEP
%endmacro

%macro NARROW_CHANGE 3 ; result, history, the step is split
    mova          m%1, m10
%if %3
    vfmadd231ps   m%1, m%2, m9
%endif
    vfmadd231ps   m%1, m%2, m0
%endmacro

; Rows overlap. On entry, m1 is this row's change on top of ps_round; the terms of
; the row before are m2 * m11 in floats, and m3 modulo 2^32.
%macro NARROW_ROW 3 ; row, float sum, the step is split
    psubd         m12, m1, m10
    vfmadd231ps   m%2, m2, m11
    cvtdq2ps      m11, [historyq + xq + (%1 + 1) * mmsize]
    paddd         m12, [weightq + xq + %1 * mmsize]
    paddd          m8, m3
    NARROW_CHANGE   1, 11, %3
    mova [weightq + xq + %1 * mmsize], m12
    pmulld         m3, m12, [historyq + xq + (%1 + 1) * mmsize]
    cvtdq2ps       m2, m12
%endmacro

%macro NARROW_ROWS 1 ; the step is split
    NARROW_CHANGE   1, 11, %1
    REPX {pxor x, x}, xm2, xm3
    test           xd, 2 * mmsize
    jz %%loop
    sub            xq, 2 * mmsize
    jmp %%half
ALIGN 16
%%loop:
    NARROW_ROW      0, 4, %1
    NARROW_ROW      1, 5, %1
%%half:
    NARROW_ROW      2, 6, %1
    NARROW_ROW      3, 7, %1
    add            xq, 4 * mmsize
    jl %%loop
%endmacro

cglobal als_nlms_narrow, 3, 6, 13, f, step, newest, weight, history, x
    START
    cvtdq2ps      m11, m1
    vbroadcastss  m10, [ps_round]
    REPX {pxor x, x}, xm4, xm5, xm6, xm7, xm8
    add         stepd, 1 << 24
    shr         stepd, 25
    jnz .split
    SCALE_STEP
    NARROW_ROWS     0
.sum:
    vfmadd231ps    m4, m2, m11
    paddd          m8, m3
    addps          m4, m5
    addps          m6, m7
    addps          m4, m6
    NARROW_SUM
    RET

.split:
    SPLIT_STEP
    NARROW_ROWS     1
    jmp .sum

%if HAVE_AVX512ICL_EXTERNAL

; A vector is two rows. m%2 gets the new history in floats; the old one begins
; with the upper half of m%3.
%macro NARROW_PAIR 5 ; offset, history, the history before, float sum, the step is split
    movu           m2, [historyq + xq + %1 + ROW]
    cvtdq2ps      m%2, m2
    valignd        m3, m%2, m%3, 8
    NARROW_CHANGE   6, 3, %5
    psubd          m6, m10
    paddd          m6, [weightq + xq + %1]
    movu [weightq + xq + %1], m6
    pmulld         m2, m6
    cvtdq2ps       m6, m6
    paddd          m8, m2
    vfmadd231ps   m%4, m6, m%2
%endmacro

%macro NARROW_PAIRS 1 ; the step is split
    test           xd, mmsize
    jz %%loop
    sub            xq, mmsize
    mova           m7, m1
    jmp %%half
ALIGN 16
%%loop:
    NARROW_PAIR     0, 7, 1, 4, %1
%%half:
    NARROW_PAIR mmsize, 1, 7, 5, %1
    add            xq, 2 * mmsize
    jl %%loop
%endmacro

INIT_ZMM avx512icl
cglobal als_nlms_narrow, 3, 6, 11, f, step, newest, weight, history, x
    START
    vinserti32x8   m1, ym1, 1
    cvtdq2ps       m1, m1
    vbroadcastss  m10, [ps_round]
    REPX {pxor x, x}, xm4, xm5, xm8
    add         stepd, 1 << 24
    shr         stepd, 25
    jnz .split
    SCALE_STEP
    NARROW_PAIRS    0
.sum:
    addps          m4, m5
    vextracti32x8 ym1, m8, 1
    vextractf32x8 ym0, m4, 1
    paddd         ym8, ym1
    addps         ym4, ym0
    NARROW_SUM
    RET
.split:
    SPLIT_STEP
    NARROW_PAIRS    1
    jmp .sum

%endif ; HAVE_AVX512ICL_EXTERNAL

%endif ; ARCH_X86_64 && HAVE_AVX2_EXTERNAL
