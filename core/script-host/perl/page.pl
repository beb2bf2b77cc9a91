# Runs the Perl of one render: a request a line on stdin, and each reply a marked line on stdout.
use strict;
use warnings;
use Scalar::Util ();
use LiveValues   ();
use UserCode     ();

my $marker = shift @ARGV;

# Users' code may read, close or reopen the standard handles without cutting us off.
open my $requests, '<&', \*STDIN  or die "Cannot copy stdin: $!";
open my $replies,  '>&', \*STDOUT or die "Cannot copy stdout: $!";
open my $errors,   '>&', \*STDERR or die "Cannot copy stderr: $!";
close STDIN;
open STDIN, '<', $^O eq 'MSWin32' ? 'NUL' : '/dev/null' or die "Cannot empty stdin: $!";

sub flush_handle {
    my $selected = select $_[0];
    { local $| = 1 }
    select $selected;
    return;
}

sub send_to {
    my ( $handle, $message ) = @_;
    flush_handle($_) for \*STDOUT, \*STDERR;
    local ( $\, $, );
    print {$handle} $marker . $UserCode::JSON->encode($message) . "\n";
    flush_handle($handle);
    return;
}

sub receive {
    local $/ = "\n";
    my $line = <$requests>;
    $. = 0;    # Or every warning would cite this handle.
    return defined $line ? $UserCode::JSON->decode($line) : undef;
}

# Declares $KEY and $KEY_r for the stash keys that the source mentions.
sub preamble {
    my ($source) = @_;
    my @lines = ( 'package Page', 'my $stash = $UserCode::STASH', 'my $runtime = { params => $UserCode::PARAMS }' );
    for my $key ( grep { /\A[A-Za-z_]\w*\z/a && !/\A(?:_|stash)\z/ } keys %$UserCode::STASH ) {
        next if index( $source, $key ) < 0;

        # sort cannot use a lexical $a or $b.
        my $declare = $key =~ /\A[ab]\z/ ? 'local our' : 'my';
        push @lines, "$declare \$$key = \$stash->{'$key'}", "my \$${key}_r = \\\$stash->{'$key'}";
    }
    return join ';', @lines;
}

my $TOOLKIT_NOTICE = "Templates here are not run by Perl, so Template::Stash and Template::Filters cannot change them."
  . " Put a sub in the stash.\n";

# Whether the page's code, or a module that it loaded, has added a virtual method, exposed
# private keys, or gone back to the old escaping of URLs.
sub has_changed_toolkit {
    no warnings 'once';
    return 1 if $INC{'Template/Stash.pm'} && !$Template::Stash::PRIVATE;
    return 1 if ( $Template::VERSION // 0 ) >= 3 && ( $Template::Filters::UNSAFE_CHARS // '' ) =~ /[()]/;
    my @methods = map { values %{ $_ // {} } } $Template::Stash::SCALAR_OPS, $Template::Stash::LIST_OPS,
      $Template::Stash::HASH_OPS;
    return 0 if !@methods;
    require B;
    return scalar grep { ref ne 'CODE' || B::svref_2object($_)->STASH->NAME !~ /\ATemplate::(?:VMethods|Filters)\z/ } @methods;
}

my $has_noticed;

sub needs_notice {
    my ($source) = @_;
    return 0 if $has_noticed;
    return $has_noticed = $source =~ /\$Template::Stash::|Template::Stash->define_vmethod/ || has_changed_toolkit();
}

sub run_request {
    my ($request) = @_;
    my ( $name, $source ) = @{$request}{qw(name source)};
    my @values;
    my $stop = eval { @values = UserCode::run( $name, $source, preamble($source) ); 1 } ? undef : $@;
    warn $TOOLKIT_NOTICE                   if needs_notice($source);
    return { failure => $stop->{message} } if $stop;
    return {} if $request->{variables};
    UserCode::merge($_) for @values;
    return { values => [ grep { ref eq 'HASH' || ref eq 'ARRAY' } @values ] };
}

sub bind_ajax {
    send_to( $replies, { note => LiveValues::as_data( {@_} ) } );
    my $answer = receive();
    die "$answer->{error}\n" if $answer->{error};
    return;
}

# A template's PERL reaches its variables with $stash->get and $stash->set, by paths such as user.name.
sub TemplateStash::get {
    my ( $value, $path ) = @_;
    for my $key ( split /\./, $path ) {
        my $type = Scalar::Util::reftype($value) // '';
        $value =
            $type eq 'HASH'                         ? $value->{$key}
          : $type eq 'ARRAY' && $key =~ /\A-?\d+\z/ ? $value->[$key]
          :                                           undef;
    }
    return $value;
}

sub TemplateStash::set {
    my ( $variables, $path, $value ) = @_;
    my $place = \$variables;
    $place = ref $$place eq 'ARRAY' ? \$$place->[$_] : \$$place->{$_} for split /\./, $path;
    $$place = $value;
    return;
}

{
    no warnings 'once';
    *Page::PERLOUT = *STDOUT;
}
UserCode::install_helpers('Page');
Developer::Dashboard::Zipper::bind_with( \&bind_ajax );

# A template's PERL sees the template's variables in place of the stash.
sub answer_template {
    my ($request) = @_;
    local $UserCode::STASH = bless LiveValues::from_handles( $request->{variables} ), 'TemplateStash';
    local $UserCode::ALTERNATIVE;
    my $outcome = run_request($request);
    return LiveValues::with_handles( { %$outcome, stash => {%$UserCode::STASH} } );
}

sub answer_block {
    my ($request) = @_;
    $UserCode::STASH = $request->{stash} if $request->{stash};
    my $reply = LiveValues::as_data( { %{ run_request($request) }, stash => $UserCode::STASH } );
    $reply->{liveStash} = LiveValues::with_handles($UserCode::STASH) if LiveValues::has_live_values($UserCode::STASH);
    return $reply;
}

# What a call warns is dropped, so the notice has to be its result.
sub answer_call {
    my ($call) = @_;
    my $reply = LiveValues::invoke($call);
    return needs_notice('') ? { thrown => { type => 'undef', info => $TOOLKIT_NOTICE } } : $reply;
}

my $pid = $$;
while ( my $request = receive() ) {
    ( $UserCode::PARAMS, $UserCode::HTMX, $UserCode::UPLOADS, $LiveValues::KEY ) =
      @{$request}{qw(params htmx uploads handleKey)}
      if $request->{params};
    my $reply =
        $request->{call}      ? answer_call( $request->{call} )
      : $request->{variables} ? answer_template($request)
      :                         answer_block($request);

    # A child that the code forked must not answer in our place.
    exit if $$ != $pid;
    select STDOUT;
    send_to( $errors,  undef );
    send_to( $replies, { reply => $reply } );
}
