package Developer::Dashboard::Runtime::Result;

# What the hooks before this program did. Each function can be called as a class method too.
use strict;
use warnings;
use utf8;
use Developer::Dashboard::Channel ();
use Developer::Dashboard::Missing ();

Developer::Dashboard::Missing::catch_calls(__PACKAGE__);

my $RULE = '-' x 40;

sub _arguments {
    shift if @_ && ( $_[0] // '' ) eq __PACKAGE__;
    return @_;
}

sub current       { return Developer::Dashboard::Channel::receive('RESULT') // {} }
sub set_current   { return Developer::Dashboard::Channel::publish( RESULT => _arguments(@_) ) }
sub clear_current { return Developer::Dashboard::Channel::clear('RESULT') }

sub last_result       { return Developer::Dashboard::Channel::receive('LAST_RESULT') }
sub set_last_result   { return Developer::Dashboard::Channel::publish( LAST_RESULT => _arguments(@_) ) }
sub clear_last_result { return Developer::Dashboard::Channel::clear('LAST_RESULT') }

sub names {
    my @names = sort keys %{ current() };
    return @names;
}

sub entry {
    my ($name) = _arguments(@_);
    return current()->{ $name // '' };
}

sub has       { return entry(@_) ? 1 : 0 }
sub stdout    { return ( entry(@_) // {} )->{stdout} // '' }
sub stderr    { return ( entry(@_) // {} )->{stderr} // '' }
sub exit_code { return ( entry(@_) // {} )->{exit_code} }

sub last_name {
    my @names = names();
    return $names[-1];
}

sub last_entry { return entry( last_name() ) }

# Takes a hook's stderr, or a result that holds it.
sub stop_requested {
    my ($given) = _arguments(@_);
    my $stderr = ref $given eq 'HASH' ? $given->{STDERR} // $given->{stderr} : $given;
    return index( $stderr // '', '[[STOP]]' ) >= 0 ? 1 : 0;
}

# UTF-8 bytes, ready to print; empty when no hook has run.
sub report {
    my %options = _arguments(@_);
    my @names   = names() or return '';
    my $command = $options{command} || $ENV{DEVELOPER_DASHBOARD_COMMAND} || $0 =~ s{.*[/\\]}{}r;
    utf8::decode($command);
    my @rows   = map { ( ( exit_code($_) // 1 ) == 0 ? '✅' : '🚨' ) . " $_" } @names;
    my $report = join '', map { "$_\n" } $RULE, "$command Run Report", $RULE, @rows, $RULE;
    utf8::encode($report);
    return $report;
}

1;
