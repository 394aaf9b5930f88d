;******************************************************************************
;* DSD to PCM for the DST decoder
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

; void ff_dst_to_pcm(float *pcm, const uint8_t *dsd, const DSTPCMTables *tables,
;                    DSTPCMScratch *scratch, ptrdiff_t stride, int count)
;
; A byte's row holds its part in the sample of its own time and in the 11 after
; it. Transposed, the rows of successive bytes give a vector for each of these
; ages. Delayed by its age, it lines up with the samples that it is part of.

%define GROUP_SIZE (256 * 32) ; of DSTPCMTables.rows[]
%define RUN        96         ; DST_PCM_RUN
%define AGE_SIZE   (8 * (12 + RUN))

SECTION .text

; The offsets of the rows of the next bytes
%macro NEXT_ROWS 4-*
%rep %0 / 2
    movzx            %{1}d, byte [dsdq]
    movzx            %{2}d, byte [dsdq + strideq]
    lea               dsdq, [dsdq + 2 * strideq]
    shl              %{1}d, 5
    shl              %{2}d, 5
    %rotate 2
%endrep
%endmacro

%macro STORE_4 1 ; floats
    movss           [pcmq], %1
    extractps [pcmq + 4 * strideq], %1, 1
    lea               pcmq, [pcmq + 8 * strideq]
    extractps       [pcmq], %1, 2
    extractps [pcmq + 4 * strideq], %1, 3
    lea               pcmq, [pcmq + 8 * strideq]
%endmacro

; Sixteen registers cannot hold the delays, so runs of samples go through memory.
INIT_YMM avx2
cglobal dst_to_pcm, 6, 12, 6, pcm, dsd, tables, scratch, stride, count, end, pos, row0, row1, row2, row3
    shl             countd, 3
.run:
    imul             row0q, strideq, 12
    sub               dsdq, row0q
    mov               endd, 8 * RUN
    cmp             countd, endd
    cmovb             endd, countd
    sub             countd, endd
    lea               endq, [scratchq + endq + 8 * 12]
    mov               posq, scratchq
.transpose:
    NEXT_ROWS row0, row1, row2, row3
%assign group 0
%rep 3
    mova                m1, [tablesq + group * GROUP_SIZE + row0q]
    mova                m2, [tablesq + group * GROUP_SIZE + row1q]
    mova                m3, [tablesq + group * GROUP_SIZE + row2q]
    mova                m4, [tablesq + group * GROUP_SIZE + row3q]
    shufpd              m0, m1, m2, 0000b
    shufpd              m1, m2, 1111b
    shufpd              m2, m3, m4, 0000b
    shufpd              m3, m4, 1111b
    vinsertf128         m4, m0, xm2, 1
    vinsertf128         m5, m1, xm3, 1
    vperm2f128          m0, m0, m2, 0x31
    vperm2f128          m1, m1, m3, 0x31
    mova [posq + (4 * group + 0) * AGE_SIZE], m4
    mova [posq + (4 * group + 1) * AGE_SIZE], m5
    mova [posq + (4 * group + 2) * AGE_SIZE], m0
    mova [posq + (4 * group + 3) * AGE_SIZE], m1
    %assign group group + 1
%endrep
    add               posq, mmsize
    cmp               posq, endq
    jb .transpose

    lea               posq, [scratchq + 8 * 12]
.sum:
    mova                m0, [posq]
    addpd               m0, [posq + 11 * (AGE_SIZE - 8)]
%assign age 1
%rep 5
    movu                m1, [posq + age * (AGE_SIZE - 8)]
    addpd               m1, [posq + (11 - age) * (AGE_SIZE - 8)]
    addpd               m0, m1
    %assign age age + 1
%endrep
    vcvtpd2ps          xm0, m0
    STORE_4            xm0
    add               posq, mmsize
    cmp               posq, endq
    jb .sum
    test            countd, countd
    jnz .run
    RET

%if HAVE_AVX512ICL_EXTERNAL

; m0 .. m3: ages 4 * group and up, of eight bytes
%macro TRANSPOSE 1 ; group
    mova               ym0, [tablesq + %1 * GROUP_SIZE + row0q]
    mova               ym1, [tablesq + %1 * GROUP_SIZE + row1q]
    mova               ym2, [tablesq + %1 * GROUP_SIZE + row4q]
    mova               ym3, [tablesq + %1 * GROUP_SIZE + row5q]
    vinsertf64x4        m0, m0, [tablesq + %1 * GROUP_SIZE + row2q], 1
    vinsertf64x4        m1, m1, [tablesq + %1 * GROUP_SIZE + row3q], 1
    vinsertf64x4        m2, m2, [tablesq + %1 * GROUP_SIZE + row6q], 1
    vinsertf64x4        m3, m3, [tablesq + %1 * GROUP_SIZE + row7q], 1
    unpcklpd            m4, m0, m1
    unpckhpd            m5, m0, m1
    unpcklpd            m6, m2, m3
    unpckhpd            m3, m2, m3
    vshuff64x2          m0, m4, m6, q2020
    vshuff64x2          m1, m5, m3, q2020
    vshuff64x2          m2, m4, m6, q3131
    vshuff64x2          m3, m5, m3, q3131
%endmacro

%macro DELAY 4 ; result, vector, the one before, by how many samples
    valignq            m%1, m%2, m%3, 8 - %4
    mova               m%3, m%2
%endmacro

; m8 .. m18 keep ages 1 .. 11 from the last pass. The oldest three need more, so
; m19 .. m21 keep them delayed by their age less 8.
INIT_ZMM avx512icl
cglobal dst_to_pcm, 6, 14, 22, pcm, dsd, tables, warming, stride, count, \
        row0, row1, row2, row3, row4, row5, row6, row7
    imul             row0q, strideq, 16
    sub               dsdq, row0q
    mov           warmingd, 2
.loop:
    NEXT_ROWS row0, row1, row2, row3, row4, row5, row6, row7
    TRANSPOSE 0
    DELAY                4, 1,  8, 1
    DELAY                5, 2,  9, 2
    DELAY                6, 3, 10, 3
    addpd               m7, m0, m21             ; ages 0 and 11
    addpd               m4, m20                 ; 1 and 10
    addpd               m5, m19                 ; 2 and 9
    addpd               m6, m15                 ; 3 and 8
    addpd               m7, m4
    addpd               m7, m5
    addpd               m7, m6
    TRANSPOSE 1
    DELAY                4, 0, 11, 4
    DELAY                5, 1, 12, 5
    DELAY                6, 2, 13, 6
    DELAY                0, 3, 14, 7
    addpd               m4, m0                  ; 4 and 7
    addpd               m5, m6                  ; 5 and 6
    addpd               m7, m4
    addpd               m7, m5
    TRANSPOSE 2
    mova               m15, m0
    DELAY               19, 1, 16, 1
    DELAY               20, 2, 17, 2
    DELAY               21, 3, 18, 3
    dec           warmingd
    jns .loop
    vcvtpd2ps          ym0, m7
    vextractf32x4      xm1, ym0, 1
    STORE_4            xm0
    STORE_4            xm1
    sub             countd, 8
    jg .loop
    RET

%endif ; HAVE_AVX512ICL_EXTERNAL
%endif ; ARCH_X86_64
