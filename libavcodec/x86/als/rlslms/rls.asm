;******************************************************************************
;* MPEG-4 ALS RLS-LMS predictor: x86 kernels for the RLS filter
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

%define STRIDE 32
%define ROW    (STRIDE * 8)

struc ALSRLSFilter
    .matrix:      resq STRIDE * STRIDE
    .v:           resq STRIDE
    .gain:        resq STRIDE
    .weight:      resd STRIDE
    .order:       resd 1
    .matrix_bits: resd 1
    .v_scale:     resd 1
    .gain_scale:  resd 1
endstruc

struc ALSRLSLambda
    .value:      resq 1
    .fold:       resq 1
    .rest:       resq 1
    .reciprocal: resq 1
    .above:      resq 1
    .below:      resq 1
    .bias:       resq 1
endstruc

SECTION_RODATA 64

; Read from entry STRIDE - n to select the quadwords from n up
upper_mask: times STRIDE dq 0
            times 4 dq -1

; Entry n is the same as an opmask
upper_bits: db 0xff, 0xfe, 0xfc, 0xf8, 0xf0, 0xe0, 0xc0, 0x80
            times STRIDE - 8 db 0

pq_1:       dq 1
pq_31:      dq 31
pq_2p31:    dq 1 << 31
pq_2p63:    dq 1 << 63
pd_2p52:    dq 0x4330000000000000
pd_round:   dq 0x4338000000000000 ; 1.5 * 2^52: its ulp is 1 on both sides

SECTION .text

; Combine the quadwords of a vector into the lowest
%macro REDUCE 3 ; operation, vector, tmp
%if mmsize == 64
    vextracti32x8 ym%3, m%2, 1
    %1            ym%2, ym%3
%endif
    vextracti128  xm%3, ym%2, 1
    %1            xm%2, xm%3
    punpckhqdq    xm%3, xm%2, xm%2
    %1            xm%2, xm%3
%endmacro

%macro SPLAT_GPR 2 ; vector, 64-bit register
%if mmsize == 64
    vpbroadcastq  m%1, %2
%else
    movq         xm%1, %2
    vpbroadcastq  m%1, xm%1
%endif
%endmacro

; The RLS kernels keep zero in m0 for AVX2, which lacks these two instructions.
%macro OR_ABS 4 ; accumulator, source, tmp x 2
%if mmsize == 64
    vpabsq        m%3, m%2
%else
    pcmpgtq       m%4, m0, m%2
    pxor          m%3, m%2, m%4
    psubq         m%3, m%4
%endif
    por           m%1, m%3
%endmacro

%macro SHIFT_SIGNED 3 ; vector, counts, tmp
%if mmsize == 64
    vpsravq       m%1, m%1, m%2
%else
    pcmpgtq       m%3, m0, m%1
    pxor          m%1, m%3
    vpsrlvq       m%1, m%1, m%2
    pxor          m%1, m%3
%endif
%endmacro

; %1 = max(bit length of the quadwords ORed into m%2 - %3, 0)
%macro EXCESS_BITS 5 ; register name, vector, bits, tmp vector, tmp register name
    REDUCE        por, %2, %4
    movq          %5q, xm%2
    or            %5q, (1 << %3) - 1
    lzcnt         %5q, %5q
    mov           %1d, 64 - %3
    sub           %1d, %5d
%endmacro

; m5 = (entries << headroom) + 2^31 >> 32. It takes a single shift, in the direction
; that it is told, and leaves the result in the low dword.
%macro LOAD_TOP 2 ; entries, direction
%ifidn %2, right
    paddq          m5, m2, %1
    vpsrlvq        m5, m5, m1
%else
    pmulld         m5, m2, %1
%endif
%endmacro

; Add the matrix times the history to the sums from m8 on.
%macro PROJECT_whole 2 ; vectors in a row, direction
%%rows:
%assign %%row 0
%rep 2
    vpbroadcastd   m4, [historyq + yq * 4 + %%row * 4]
  %assign %%i 0
  %rep %1
    %assign %%sum 8 + %%i
    LOAD_TOP [rowq + %%row * ROW + %%i * mmsize], %2
    pmuldq         m5, m4
    paddq  m %+ %%sum, m5
    %assign %%i %%i + 1
  %endrep
  %assign %%row %%row + 1
%endrep
    add          rowq, 2 * ROW
    add            yd, 2
    cmp            yd, orderd
    jl %%rows
%endmacro

; Add a row up to its tile on the diagonal to the sums of its columns. The entries
; before that tile stand for their mirror images too, whose terms go to m%3.
%macro LOWER_ROW 4 ; tiles before the diagonal, row within the tile, terms, direction
    vpbroadcastd   m4, [historyq + (%1 * 4 + %2) * 4]
%assign %%i 0
%rep %1 + 1
    %assign %%sum 8 + %%i
    LOAD_TOP [fq + (%1 * 4 + %2) * ROW + %%i * mmsize], %4
  %if %%i == 0 && %1
    pmuldq        m%3, m5, [rsp]
  %elif %%i < %1
    pmuldq         m6, m5, [rsp + %%i * mmsize]
    paddq         m%3, m6
  %endif
  %if %%i == %1 && %2 == 0
    pmuldq m %+ %%sum, m5, m4
  %else
    pmuldq         m5, m4
    paddq  m %+ %%sum, m5
  %endif
    %assign %%i %%i + 1
%endrep
%endmacro

; Two rows; m%3 = the sums of neighbouring terms, of each row in turn
%macro LOWER_PAIR 4 ; as for LOWER_ROW
    LOWER_ROW      %1, %2, %3, %4
    LOWER_ROW      %1, (%2 + 1), 7, %4
%if %1
    punpckhqdq     m6, m%3, m7
    punpcklqdq    m%3, m7
    paddq         m%3, m6
%endif
%endmacro

; Set the sums from m8 on to the matrix times the history, a row of tiles at a time.
%macro PROJECT_lower 1 ; direction
%assign %%tiles 0
%rep STRIDE / 4
    %assign %%sum 8 + %%tiles
    LOWER_PAIR %%tiles, 0, 0, %1
    LOWER_PAIR %%tiles, 2, 3, %1
  %if %%tiles
    vperm2i128     m6, m0, m3, 0x21
    vpblendd       m0, m0, m3, 0xf0
    paddq  m %+ %%sum, m6
    paddq  m %+ %%sum, m0
  %endif
    %assign %%tiles %%tiles + 1
  %if %%tiles < STRIDE / 4
    cmp        orderd, %%tiles * 4
    jle .projected
    pmovzxdq       m6, [historyq + (%%tiles - 1) * 16]
    mova [rsp + (%%tiles - 1) * mmsize], m6
  %endif
%endrep
%endmacro

; Set v from the sums, and leave the terms of its dot product in m3.
%macro PROJECT 2 ; vectors in a row, whole or lower
%ifidn %2, whole
  %assign %%sum 8
  %rep %1
    pxor  xm %+ %%sum, xm %+ %%sum
    %assign %%sum %%sum + 1
  %endrep
    cmp     headroomd, 32
    jl %%right
    PROJECT_whole  %1, left
    jmp %%projected
%%right:
    PROJECT_whole  %1, right
%%projected:
%endif
    pxor          xm0, xm0
    pxor          xm3, xm3
%assign %%sum 8
%rep %1
    OR_ABS          3, %%sum, 5, 6
    %assign %%sum %%sum + 1
%endrep
    EXCESS_BITS shift, 3, 28, 4, y
    SPLAT_GPR       1, shiftq
    pxor          xm3, xm3
%assign %%i 0
%rep %1
    %assign %%sum 8 + %%i
    pmovzxdq       m5, [historyq + %%i * mmsize / 2]
    SHIFT_SIGNED %%sum, 1, 6
    mova [fq + ALSRLSFilter.v + %%i * mmsize], m %+ %%sum
    pmuldq         m5, m %+ %%sum
    paddq          m3, m5
    %assign %%i %%i + 1
%endrep
%endmacro

; All of v is held in registers, so each length of a row has its own code.
%macro RLS_PROJECT 1 ; whole or lower
%ifidn %1, whole
cglobal als_rls_project, 2, 7, 8 + ROW / mmsize, f, history, order, y, row, shift, headroom
    xor            yd, yd
    mov          rowq, fq
%else
cglobal als_rls_project_lower, 2, 7, 16, 8 * mmsize, f, history, order, y, row, shift, headroom
%endif
    mov     headroomd, 63
    sub     headroomd, [fq + ALSRLSFilter.matrix_bits]
    mov        orderd, [fq + ALSRLSFilter.order]
    vpbroadcastd   m1, [fq + ALSRLSFilter.matrix_bits]
    psrlq          m1, 32
    cmp     headroomd, 32
    jl .right
    vpbroadcastq   m2, [pq_2p31]
    vpsrlvq        m2, m2, m1                  ; 1 << headroom - 32
%ifidn %1, lower
    PROJECT_lower left
%endif
    jmp .projected
.right:
    vpbroadcastq   m4, [pq_31]
    vpbroadcastq   m2, [pq_1]
    psubq          m1, m4                      ; 32 - headroom
    vpsllvq        m2, m2, m1
    psrlq          m2, 1
%ifidn %1, lower
    PROJECT_lower right
%endif
.projected:
%assign vectors 1
%rep ROW / mmsize - 1
    cmp        orderd, vectors * mmsize / 8
    jg .above %+ vectors
    PROJECT   vectors, %1
    jmp .sum
.above %+ vectors:
    %assign vectors vectors + 1
%endrep
    PROJECT   vectors, %1
.sum:
    sub        shiftd, headroomd
    mov [fq + ALSRLSFilter.v_scale], shiftd
    REDUCE      paddq, 3, 4
    movq          rax, xm3
    RET
%endmacro

; Prepare for SHIFT_HALVE by m3. AVX2 shifts logically, once, under a bias of 2^63.
%macro SHIFT_HALVE_INIT 0
%if mmsize == 32
    vpsllvq        m9, m4, m3
    paddq          m3, m4
    paddq          m9, m11
    vpsrlvq       m10, m11, m3
%endif
%endmacro

; m6 = (m6 >> m3) + 1 >> 1; unless the count is 0, m6 must be below 2^62 in size
%macro SHIFT_HALVE 1 ; the last shift: signed, or unsigned if only the low dword is kept
%if mmsize == 64
    SHIFT_SIGNED    6, 3, 7
    paddq          m6, m4
%ifidn %1, signed
    SHIFT_SIGNED    6, 4, 7
%else
    psrlq          m6, 1
%endif
%else
    paddq          m6, m9
    vpsrlvq        m6, m6, m3
    psubq          m6, m10
%endif
%endmacro

%macro RLS_GAIN 0
cglobal als_rls_gain, 4, 8, 9 + 3 * (mmsize == 32), f, factor, error, history, order, x, left, right
    mov         leftd, [fq + ALSRLSFilter.v_scale]
    mov        orderd, [fq + ALSRLSFilter.order]
    xor            xd, xd
    sub         leftd, 12
    mov        rightd, leftd
    not        rightd
    cmovs       leftd, xd                      ; max(v_scale - 12, 0)
    cmovns     rightd, xd
    and        rightd, 63                      ; max(11 - v_scale, 0) & 63
    pxor          xm0, xm0
    SPLAT_GPR       1, factorq
    SPLAT_GPR       2, leftq
    SPLAT_GPR       3, rightq
    vpbroadcastq   m4, [pq_1]
    pxor          xm5, xm5
%if mmsize == 32
    vpbroadcastq  m11, [pq_2p63]
%endif
    SHIFT_HALVE_INIT
.scale:
    pmuldq         m6, m1, [fq + ALSRLSFilter.v + xq * 8]
    vpsllvq        m6, m6, m2
    SHIFT_HALVE signed
    mova [fq + ALSRLSFilter.gain + xq * 8], m6
    OR_ABS          5, 6, 7, 8
    add            xd, mmsize / 8
    cmp            xd, orderd
    jl .scale

    EXCESS_BITS  left, 5, 30, 6, right
    mov [fq + ALSRLSFilter.gain_scale], leftd
    mov        rightd, 30
    sub        rightd, leftd
    and        rightd, 63
    SPLAT_GPR       1, errorq
    SPLAT_GPR       2, leftq
    SPLAT_GPR       3, rightq
    pxor          xm5, xm5
    xor            xd, xd
    SHIFT_HALVE_INIT
.adapt:
    mova           m6, [fq + ALSRLSFilter.gain + xq * 8]
    SHIFT_SIGNED    6, 2, 7
    mova [fq + ALSRLSFilter.gain + xq * 8], m6
    pmuldq         m6, m1
    SHIFT_HALVE unsigned
    pmovzxdq       m7, [fq + ALSRLSFilter.weight + xq * 4]
    pmovzxdq       m8, [historyq + xq * 4]
    paddd          m6, m7
    pmuldq         m8, m6
    paddq          m5, m8
%if mmsize == 64
    vpmovqd       ym6, m6
    mova [fq + ALSRLSFilter.weight + xq * 4], ym6
%else
    vextracti128  xm7, m6, 1
    shufps        xm6, xm7, q2020
    mova [fq + ALSRLSFilter.weight + xq * 4], xm6
%endif
    add            xd, mmsize / 8
    cmp            xd, orderd
    jl .adapt
    REDUCE      paddq, 5, 6
    movq          rax, xm5
    RET
%endmacro

; The update kernels cut the matrix into square tiles, one vector wide. They
; compute the tiles on and below the diagonal, where entry (i, j) takes
; gain[max(i, j)] * v[min(i, j)]. Only AVX-512 transposes those below onto the ones above.
;
; m11 = p = matrix - (gain * v >> shift). AVX2 shifts logically, with a bias of
; 2^63 that the constant on the stack takes out again.
%macro DOWNDATE 1 ; row
%if mmsize == 64
    kmovb          k1, [maskq + yq + %1]
    vpmuldq       m10, m8, [fq + ALSRLSFilter.gain + yq * 8 + %1 * 8]{1to8}
    vpmuldq   m10{k1}, m9, [fq + ALSRLSFilter.v    + yq * 8 + %1 * 8]{1to8}
    mova          m11, [rowq + %1 * ROW]
    vpsravq       m10, m10, m1
%else
    vpbroadcastq  m10, [fq + ALSRLSFilter.gain + yq * 8 + %1 * 8]
    vpbroadcastq  m11, [fq + ALSRLSFilter.v    + yq * 8 + %1 * 8]
    movu          m12, [maskq - %1 * 8]
    pmuldq        m10, m8
    pmuldq        m11, m9
    blendvpd      m10, m10, m11, m12
    mova          m11, [rowq + %1 * ROW]
    paddq         m11, [rsp]
    pxor          m10, m15
    vpsrlvq       m10, m10, m1
%endif
    psubq         m11, m10
%endmacro

; m11 += m11 / lambda; m2 |= abs(m11)
%macro GROW_wide 0
%if mmsize == 64
    vpmovq2m       k2, m11
    vpabsq        m11, m11
    psrlq         m12, m11, 32                 ; hi
    mova          m10, m11
    vpmadd52luq   m10, m12, m4                 ; t, in the low 52 bits
    pmuludq       m12, m3
    vpmadd52huq   m11, m10, m5
    paddq         m11, m12
    por            m2, m11
    vpsubq    m11{k2}, m0, m11
%else
    pcmpgtq       m13, m0, m11
    pxor          m11, m13
    psubq         m11, m13
    pshufd        m12, m11, q3311              ; hi
    pmuludq       m10, m12, m3
    pmuludq       m12, m4
    paddq         m10, m11
    vpblendd      m11, m11, m7, 0xaa
    paddq         m11, m12                     ; 2^52 + t, as a double
    psubq         m10, m14
    subpd         m11, m6
    vfmadd213pd   m11, m5, m14                 ; t / lambda, on top of pd_round
    paddq         m11, m10
    por            m2, m11
    pxor          m11, m13
    psubq         m11, m13
%endif
%endmacro

; m2 = max(m2, abs(m11)), as doubles; m11 += m11 / lambda. For AVX-512 only.
%macro GROW_narrow 0
    vcvtqq2pd     m10, m11
    vrangepd       m2, m2, m10, 1011b
    mulpd         m10, m3
    vcvttpd2qq    m10, m10
    paddq         m11, m10
%endmacro

%macro TRANSPOSE_TILE 2 ; to, from
%assign %%column 0
%rep mmsize / 16
    mova         xm10, [%2 + %%column * 8]
    mova         xm11, [%2 + %%column * 8 + ROW]
%assign %%lane 1
%rep mmsize / 16 - 1
    vinserti32x4  m10, [%2 + %%column * 8 + %%lane * 2 * ROW], %%lane
    vinserti32x4  m11, [%2 + %%column * 8 + %%lane * 2 * ROW + ROW], %%lane
%assign %%lane %%lane + 1
%endrep
    punpcklqdq    m12, m10, m11
    punpckhqdq    m10, m11
    mova [%1 + %%column * ROW], m12
    mova [%1 + %%column * ROW + ROW], m10
%assign %%column %%column + 2
%endrep
%endmacro

%macro RLS_UPDATE 1 ; wide or narrow
%if mmsize == 64
cglobal als_rls_update_%1, 2, 8, 13, f, lambda, order, x, y, row, mask, tile
%else
cglobal als_rls_update_%1, 2, 8, 16, mmsize, f, lambda, order, x, y, row, mask, tile
%endif
    mov            xd, 14
    sub            xd, [fq + ALSRLSFilter.v_scale]
    sub            xd, [fq + ALSRLSFilter.gain_scale]
    and            xd, 63
    mov        orderd, [fq + ALSRLSFilter.order]
    SPLAT_GPR       1, xq
    pxor          xm0, xm0
    pxor          xm2, xm2
%if mmsize == 64
%ifidn %1, wide
    mov            xq, -(1 << 32)
    add            xq, [lambdaq + ALSRLSLambda.rest]
    vpbroadcastq   m3, [lambdaq + ALSRLSLambda.fold]
    vpbroadcastq   m4, xq
    vpbroadcastq   m5, [lambdaq + ALSRLSLambda.reciprocal]
%else
    vpbroadcastq   m3, [lambdaq + ALSRLSLambda.above]
%endif
    lea         maskq, [upper_bits]
%else
    vpbroadcastq  m14, [pd_round]
    vpbroadcastq  m15, [pq_2p63]
    vpsrlvq       m10, m15, m1
    vpbroadcastq   m3, [lambdaq + ALSRLSLambda.fold]
    vpbroadcastq   m4, [lambdaq + ALSRLSLambda.rest]
    vpbroadcastq   m5, [lambdaq + ALSRLSLambda.below]
    vpbroadcastq   m6, [lambdaq + ALSRLSLambda.bias]
    vpbroadcastq   m7, [pd_2p52]
    mova        [rsp], m10
%endif
    DEFINE_ARGS f, above, order, x, y, row, mask, tile
    mov         tileq, fq                      ; on the diagonal
    xor            xd, xd
.columns:
    mova           m8, [fq + ALSRLSFilter.v    + xq * 8]
    mova           m9, [fq + ALSRLSFilter.gain + xq * 8]
    mov          rowq, tileq
%if mmsize == 32
    lea         maskq, [upper_mask + STRIDE * 8]
%endif
    mov            yd, xd
.rows:
    DOWNDATE        0
    GROW_%1
    mova       [rowq], m11
    DOWNDATE        1
    GROW_%1
    mova [rowq + ROW], m11
%if mmsize == 32
    sub         maskq, 2 * 8
%endif
    add          rowq, 2 * ROW
    add            yd, 2
    cmp            yd, orderd
    jl .rows
%if mmsize == 64
    sub         maskq, 8
%endif
    add            xd, mmsize / 8
    cmp            xd, orderd
    jge .measure
%if mmsize == 64
    mov          rowq, tileq
    mov        aboveq, tileq
    mov            yd, xd
.mirror:
    add          rowq, mmsize / 8 * ROW
    add        aboveq, mmsize
    TRANSPOSE_TILE aboveq, rowq
    add            yd, mmsize / 8
    cmp            yd, orderd
    jl .mirror
%endif
    add         tileq, mmsize / 8 * ROW + mmsize
    jmp .columns

.measure:
%ifidn %1, wide
    REDUCE        por, 2, 4
    movq           xq, xm2
%else
    REDUCE      maxpd, 2, 4                    ; the largest entry grows the most
    mulsd         xm3, xm2
    cvttsd2si      xq, xm2
    cvttsd2si      yq, xm3
    add            xq, yq
%endif
    lzcnt          xq, xq
    mov            yd, 64
    sub            yd, xd
    mov [fq + ALSRLSFilter.matrix_bits], yd
    RET
%endmacro

; Update a row of a tile, given gain * v. Entries pass through doubles on top of
; pd_round, whose extremes are kept in m6 and m7.
%macro NARROW_ROW 2 ; vector, row
    pxor          m%1, m15
    paddq          m4, m12, [rowq + %2 * ROW]
    vpsrlvq       m%1, m%1, m13
    psubq         m%1, m4, m%1                 ; p = matrix - (gain * v >> shift)
    mova           m4, m11
    vfmsub213pd    m4, m%1, m10
    roundpd        m4, m4, 1011b               ; p / lambda, toward zero
    addpd         m%1, m4
    maxpd          m6, m%1
    minpd          m7, m%1
    psubq         m%1, m14
    mova [rowq + %2 * ROW], m%1
%endmacro

%macro NARROW_PRODUCT 4 ; vector, the columns' vector, the row's array, row
    vpbroadcastq  m%1, [fq + ALSRLSFilter.%3 + yq * 8 + %4 * 8]
    pmuldq        m%1, m%2
%endmacro

%if HAVE_AVX2_EXTERNAL
INIT_YMM avx2
RLS_PROJECT whole
RLS_PROJECT lower
RLS_GAIN
RLS_UPDATE wide

; Rows beyond the order stay zero.
cglobal als_rls_update_narrow, 2, 7, 16, f, lambda, order, x, y, row, tile
    mov            xd, 14
    sub            xd, [fq + ALSRLSFilter.v_scale]
    sub            xd, [fq + ALSRLSFilter.gain_scale]
    and            xd, 63
    mov        orderd, [fq + ALSRLSFilter.order]
    SPLAT_GPR      13, xq
    vpbroadcastq  m15, [pq_2p63]
    vpbroadcastq  m14, [pd_round]
    vpbroadcastq  m11, [lambdaq + ALSRLSLambda.above]
    vpsrlvq       m12, m15, m13
    paddq         m12, m14
    mulpd         m10, m11, m14                ; exact
    mova           m6, m14
    mova           m7, m14
    mov         tileq, fq
    xor            xd, xd
.columns:
    mova           m8, [fq + ALSRLSFilter.v    + xq * 8]
    mova           m9, [fq + ALSRLSFilter.gain + xq * 8]
    mov          rowq, tileq
    mov            yd, xd
    NARROW_PRODUCT  0, 9, v,    0
    NARROW_PRODUCT  1, 9, v,    1
    NARROW_PRODUCT  2, 9, v,    2
    NARROW_PRODUCT  4, 8, gain, 1
    NARROW_PRODUCT  5, 8, gain, 2
    NARROW_PRODUCT  3, 8, gain, 3
    vpblendd       m1, m1, m4, 0x03
    vpblendd       m2, m2, m5, 0x0f
    REPX {NARROW_ROW x, x}, 0, 1, 2, 3
    add            xd, 4
    cmp            xd, orderd
    jge .measure
    mov            yd, xd
.tiles:
    add          rowq, 4 * ROW
    REPX {NARROW_PRODUCT x, 8, gain, x}, 0, 1, 2, 3
    REPX {NARROW_ROW x, x}, 0, 1, 2, 3
    add            yd, 4
    cmp            yd, orderd
    jl .tiles
    add         tileq, 4 * ROW + mmsize
    jmp .columns

.measure:
    psubq          m6, m14
    psubq          m7, m14, m7
    por            m6, m7
    EXCESS_BITS     x, 6, 0, 7, y
    mov [fq + ALSRLSFilter.matrix_bits], xd
    RET
%endif

%if HAVE_AVX512ICL_EXTERNAL
INIT_ZMM avx512icl
RLS_PROJECT whole
RLS_GAIN
RLS_UPDATE wide
RLS_UPDATE narrow
%endif

%endif ; ARCH_X86_64
